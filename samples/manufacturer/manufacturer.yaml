# A computer maker with four plants. Each makes one type of part, and three of them also have a sales office.
version: 1
name: manufacturer
sites:
  dublin: {url: "jdbc:h2:${config.dir}/data/dublin"}
  san_jose: {url: "jdbc:h2:${config.dir}/data/san_jose"}
  zurich: {url: "jdbc:h2:${config.dir}/data/zurich"}
  taipei: {url: "jdbc:h2:${config.dir}/data/taipei"}
tables:
  production:
    fragments:
      production_cpu: {where: "part_type = 'cpu'", at: dublin}
      production_keyboard: {where: "part_type = 'keyboard'", at: san_jose}
      production_screen: {where: "part_type = 'screen'", at: zurich}
      production_cable: {where: "part_type = 'cable'", at: taipei}
  pickup:
    follows: {table: production, columns: [serial_num]}
    fragments:
      pickup_cpu: {of: production_cpu}
      pickup_keyboard: {of: production_keyboard}
      pickup_screen: {of: production_screen}
      pickup_cable: {of: production_cable}
  # Zurich also serves Dublin, which has no sales office.
  client:
    fragments:
      client_america: {where: "city = 'San Jose'", at: san_jose}
      client_europe: {where: "city in ('Zurich', 'Dublin')", at: zurich}
      client_asia: {where: "city = 'Taipei'", at: taipei}
  salesperson:
    fragments:
      salesperson_america: {where: "city = 'San Jose'", at: san_jose}
      salesperson_europe: {where: "city in ('Zurich', 'Dublin')", at: zurich}
      salesperson_asia: {where: "city = 'Taipei'", at: taipei}

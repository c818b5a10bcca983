# Vertical and mixed fragments: anyone at the office may see the directory, while pay stays with each country's payroll.
version: 1
name: employees
sites:
  office: {url: "jdbc:h2:${config.dir}/data/office"}
  payroll_it: {url: "jdbc:h2:${config.dir}/data/payroll_it"}
  payroll_ch: {url: "jdbc:h2:${config.dir}/data/payroll_ch"}
tables:
  employee:
    fragments:
      directory: {columns: [emp_num, role, department], at: office}
      pay_it: {columns: [emp_num, country, salary], where: "country = 'IT'", at: payroll_it}
      pay_ch: {columns: [emp_num, country, salary], where: "country = 'CH'", at: payroll_ch}

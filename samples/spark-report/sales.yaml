# Sales by year on three embedded H2 databases, unless variables name others.
version: 1
name: sales
default-site: archive
sites:
  current: {url: "${CURRENT_URL:-jdbc:h2:./data/current}"}
  recent: {url: "${RECENT_URL:-jdbc:h2:./data/recent}"}
  archive: {url: "${ARCHIVE_URL:-jdbc:h2:./data/archive}"}
tables:
  sale:
    fragments:
      sale_archive: {where: "sold_in < 2020", at: archive}
      sale_recent: {where: "sold_in >= 2020 and sold_in < 2025", at: recent}
      sale_current: {where: "sold_in >= 2025", at: current}
  # The job creates this table, and every site gets a copy.
  revenue: {at: [current, recent, archive]}

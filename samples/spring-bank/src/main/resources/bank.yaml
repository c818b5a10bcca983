# Three embedded H2 databases, unless variables name others.
version: 1
name: spring_bank
sites:
  centre: {url: "${CENTRE_URL:-jdbc:h2:./data/centre}"}
  milan: {url: "${MILAN_URL:-jdbc:h2:./data/milan}"}
  turin: {url: "${TURIN_URL:-jdbc:h2:./data/turin}"}
tables:
  account:
    fragments:
      account_milan: {where: "branch = 'MILAN'", at: milan}
      account_turin: {otherwise: true, at: turin}
  movement:
    follows: {table: account, columns: [account_id]}
    fragments:
      movement_milan: {of: account_milan}
      movement_turin: {of: account_turin}

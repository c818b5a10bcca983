# The same bank on three PostgreSQL databases, which must exist. Their servers need max_prepared_transactions > 0.
version: 1
name: bank_postgresql
default-site: centre
sites:
  centre:
    url: "${CENTRE_URL:-jdbc:postgresql://localhost/centre}"
    user: "${BANK_USER:-postgres}"
    password: "${BANK_PASSWORD}"
  milan:
    url: "${MILAN_URL:-jdbc:postgresql://localhost/milan}"
    user: "${BANK_USER:-postgres}"
    password: "${BANK_PASSWORD}"
  turin:
    url: "${TURIN_URL:-jdbc:postgresql://localhost/turin}"
    user: "${BANK_USER:-postgres}"
    password: "${BANK_PASSWORD}"
tables:
  # Small and rarely changed, so every site has a copy.
  branch: {at: [centre, milan, turin]}
  # Each account lies at its branch, and the centre keeps a copy of them all.
  account:
    fragments:
      account1: {where: "branch = 1", at: [milan, centre]}
      account2: {where: "branch = 2", at: [turin, centre]}
      account3: {otherwise: true, at: centre}
  # A movement lies wherever its account does, and moves with it.
  movement:
    follows: {table: account, columns: [acc_num]}
    fragments:
      movement1: {of: account1, at: milan}
      movement2: {of: account2, at: turin}
      movement3: {of: account3}

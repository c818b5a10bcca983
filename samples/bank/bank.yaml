# A bank with three branches, on three embedded H2 databases.
version: 1
name: bank
default-site: centre
sites:
  centre: {url: "jdbc:h2:${config.dir}/data/centre"}
  milan: {url: "jdbc:h2:${config.dir}/data/milan"}
  turin: {url: "jdbc:h2:${config.dir}/data/turin"}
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

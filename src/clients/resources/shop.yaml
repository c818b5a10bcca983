# Each test fills in the URLs of new databases. North is always H2, and south PostgreSQL.
version: 1
name: shop
sites:
  head: {url: "%s"}
  north: {url: "%s"}
  south: {url: "%s"}
tables:
  product: {at: [head, north, south]}
  customer:
    fragments:
      customer_north: {where: "region = 'N'", at: north}
      customer_south: {otherwise: true, at: south}
  purchase:
    follows: {table: customer, columns: [customer_id]}
    fragments:
      purchase_north: {of: customer_north}
      purchase_south: {of: customer_south}

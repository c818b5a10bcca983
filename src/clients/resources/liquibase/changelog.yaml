databaseChangeLog:
  - changeSet:
      id: tables
      author: shop
      preConditions:
        - dbms: {type: postgresql}
        - not: [tableExists: {tableName: customer}]
      changes:
        - createTable:
            tableName: product
            columns:
              - column: {name: id, type: int, constraints: {primaryKey: true}}
              - column: {name: name, type: varchar(40), constraints: {nullable: false, unique: true}}
              - column: {name: price, type: "decimal(8,2)", remarks: In euros}
        - createTable:
            tableName: customer
            columns:
              - column: {name: id, type: bigint, autoIncrement: true, constraints: {primaryKey: true}}
              - column: {name: name, type: varchar(20)}
              - column: {name: region, type: char(1), constraints: {nullable: false}}
              - column: {name: joined, type: datetime, defaultValueComputed: now()}
        - createTable:
            tableName: purchase
            columns:
              - column: {name: id, type: uuid, constraints: {primaryKey: true}}
              - column: {name: customer_id, type: bigint, constraints: {nullable: false}}
              - column: {name: paid, type: boolean, defaultValueBoolean: false}
        - addForeignKeyConstraint:
            constraintName: purchase_customer
            baseTableName: purchase
            baseColumnNames: customer_id
            referencedTableName: customer
            referencedColumnNames: id
            onDelete: CASCADE
        - createSequence: {sequenceName: invoice_number, startValue: 1000, incrementBy: 10}
  - changeSet:
      id: rows
      author: shop
      changes:
        - loadData: {tableName: customer, file: customers.csv, relativeToChangelogFile: true}
        - loadUpdateData: {tableName: product, primaryKey: id, file: products.csv, relativeToChangelogFile: true}
      rollback: delete from customer; delete from product;
  - changeSet:
      id: first-release
      author: shop
      changes:
        - tagDatabase: {tag: first-release}
  - changeSet:
      id: email
      author: shop
      preConditions:
        - columnExists: {tableName: customer, columnName: region}
        - primaryKeyExists: {tableName: customer}
        - foreignKeyConstraintExists: {foreignKeyName: purchase_customer, foreignKeyTableName: purchase}
        - sequenceExists: {sequenceName: invoice_number}
        - not: [indexExists: {tableName: purchase, indexName: purchase_by_customer}]
        - sqlCheck: {expectedResult: 3, sql: select count(*) from customer}
      changes:
        - addColumn:
            tableName: customer
            columns: [column: {name: email, type: varchar(80)}]
        - addUniqueConstraint: {constraintName: one_email, tableName: customer, columnNames: email}
        - addNotNullConstraint: {tableName: customer, columnName: name}
        - renameColumn: {tableName: product, oldColumnName: name, newColumnName: title}
        - createIndex:
            indexName: purchase_by_customer
            tableName: purchase
            columns: [column: {name: customer_id}]
        - createView: {viewName: northerner, selectQuery: "select name from customer where region = 'N'"}
  - changeSet:
      id: longer-names
      author: shop
      changes:
        - modifyDataType: {tableName: product, columnName: title, newDataType: varchar(80)}
      rollback: ""

host: db1
port: 81

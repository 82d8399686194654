# product_version: 1.0.0
# applied_migrations: []

product-name: NAME
product-properties:
  .properties.port:
    value: 9000

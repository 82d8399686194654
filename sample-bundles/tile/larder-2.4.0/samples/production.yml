product-name: larder
product-properties:
  .broker.port:
    value: 8080 # the load balancer ends TLS
  .properties.backups:
    selected_option: s3
    value: Amazon S3
  .properties.backups.s3.bucket:
    value: larder-backups-eu
  .properties.backups.s3.secret_key:
    value: ((backups_secret_key))
  .properties.client_networks:
    value: 10.0.8.0/22, 10.0.16.0/22
  .properties.eviction:
    value: lru
  # Sized for the autumn sale.
  .properties.max_memory:
    value: 4096
network-properties:
  network:
    name: services
resource-config:
  broker:
    instances: 2

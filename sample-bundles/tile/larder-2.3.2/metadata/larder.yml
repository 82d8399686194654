name: larder
label: Larder Cache
product_version: 2.3.2
minimum_version_for_upgrade: 2.2.0
metadata_version: "2.10"

property_blueprints:
- name: max_memory_mb
  type: integer
  configurable: true
  default: 512
  constraints:
    min: 64
- name: eviction
  type: dropdown_select
  configurable: true
  default: allkeys-lru
  options:
  - { name: allkeys-lru, label: Least recently used }
  - { name: allkeys-lfu, label: Least often used }
  - { name: never, label: Refuse writes when full }
- name: client_networks
  type: string_list
  configurable: true
  optional: true
- name: backups
  type: selector
  configurable: true
  default: No backups
  option_templates:
  - name: disabled
    select_value: No backups
  - name: s3
    select_value: Amazon S3
    property_blueprints:
    - name: bucket
      type: string
      configurable: true
    - name: secret_key
      type: string
      configurable: true

job_types:
- name: broker
  property_blueprints:
  - name: credentials
    type: simple_credentials
  - name: port
    type: port
    configurable: true
    default: 8443

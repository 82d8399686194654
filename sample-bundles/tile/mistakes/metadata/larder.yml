# Larder 2.4.0 as it should not be shipped. It also lacks the migration of 2.3.1.
name: larder
label: Larder Cache
product_version: 2.4.0
minimum_version_for_upgrade: 2.3.0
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
  type: collection
  configurable: true
  optional: true
  property_blueprints:
  - name: cidr
    type: string
    configurable: true
  - name: read_only
    type: boolean
    configurable: true
    default: false
- name: idle_timeout
  type: integer
  configurable: true
  default: 300
- name: region
  type: string
  configurable: true

variables:
- name: broker-credentials
  type: user

job_types:
- name: broker
  property_blueprints:
  - name: credentials
    type: simple_credentials
  - name: port
    type: port
    configurable: true
    default: 8443

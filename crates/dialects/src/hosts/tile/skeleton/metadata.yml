name: NAME
product_version: 1.1.0
minimum_version_for_upgrade: 1.0.0

property_blueprints:
- name: listen_port
  type: port
  configurable: true
  default: 8080

- id: ferrite-check
  name: ferrite check
  description: Finds the problems of Robot Framework and CFML files.
  entry: ferrite check
  language: python
  files: (?i)\.(robot|resource|cfc|cfm|cfml|cfs)$
  # One process reads the project once, and uses every core itself.
  require_serial: true
  additional_dependencies: [robotframework]

- id: ferrite-format
  name: ferrite format
  description: Lays out JSON, XML and CFML.
  entry: ferrite format --write
  language: python
  files: (?i)\.(json|jsonc|xml|xsd|xsl|xslt|wsdl|cfc|cfm|cfml|cfs)$
  require_serial: true

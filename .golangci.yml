version: "2"
linters:
  default: standard
  enable:
    - misspell
    - unconvert
    - unparam
    - wastedassign
  exclusions:
    presets:
      - std-error-handling

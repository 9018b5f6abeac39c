# The inner namespaces are the interface between the projects, and are not for users.
apiRules:
  - exclude:
      uidRegex: ^Cohilp\.(?!Model\.Algebra$)\w+\.\w+
      type: Namespace

rules:
  unpinned-uses:
    config:
      # The workflow holds no secret, and its token only reads.
      policies:
        "*": ref-pin

# Repeats the last reading. A model that does not beat it has a fault.
model:
  type: last-value

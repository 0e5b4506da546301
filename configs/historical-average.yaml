# Each node's training mean at the time of day.
model:
  type: historical-average
  by_weekday: false       # true keeps a mean for each day of the week

# Kouhi Esfahani and Gayah's own recipe, on PeMSD7(M): Thursdays alone, four of them for training,
# and Gaussian processes on the speeds. Their 90th percentile leaves each of 40 links about four
# pairs, and so does 98.3 for 228 links.
#   ./roadcast fetch pemsd7m
#   ./roadcast communities configs/papers/communities-recipe.yaml data.end=2012-06-15T23:55 --out runs/thursdays
# Their comparison of the weekdays, judged against days dealt at random, adds to that command:
#   'communities={days: [monday, tuesday, wednesday, thursday, friday], studies: [weekday], shuffles: 39, estimates: false}'
# For Aarhus's 449 links, give its data and communities.percentile=99.1.
data: {name: pemsd7m}

communities:
  days: [thursday]
  hours: 06:00-20:00
  detrend: multiplicative
  trend: 2h
  lag: 15m
  percentile: 98.3
  significance: 1           # keep the strongest pairs, by chance or not
  departures: false         # the Gaussian processes work on the speeds themselves

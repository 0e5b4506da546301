# The analysis of Kouhi Esfahani and Gayah, under their own rules, on PeMSD7(M). Theirs is on probe
# speeds from a small urban road network. ../communities.yaml has Roadcast's defaults.
#   ./roadcast fetch pemsd7m
#   ./roadcast communities configs/papers/communities.yaml --out runs/communities
data: {name: pemsd7m}

communities:
  # The paper takes one day of the week at a time: [thursday], and then each, as the study does.
  days: [monday, tuesday, wednesday, thursday, friday]
  percentile: 90
  significance: 1           # keep the strongest tenth of the pairs, by chance or not
  departures: false         # the Gaussian processes work on the speeds themselves
  studies: [weekday, time-of-day, threshold]

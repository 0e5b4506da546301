# Link communities, after Kouhi Esfahani and Gayah, with the defaults. See docs/reference/communities.md.
#   ./roadcast communities configs/communities.yaml data.values=speeds.csv --out runs/communities
communities:
  days: [monday, tuesday, wednesday, thursday, friday]  # each weekday's days are averaged
  hours: 06:00-20:00
  detrend: multiplicative  # or additive, or none
  trend: 2h                # the window of the centred moving average
  periodic: true           # also remove what repeats with the period of that window
  lag: 15m                 # the longest that is tried
  percentile: 90           # the strongest tenth of the pairs are kept
  # threshold: 0.3         # or those whose correlation is at least so large
  significance: 0.01       # a percentile keeps no link that only chance relates; 1 is the paper
  trials: 10               # Infomap's searches

  studies: []              # any of weekday, time-of-day and threshold
  period: 2h               # the length of a time of day
  percentiles: [80, 90, 95, 98, 99]  # the thresholds to compare
  # shuffles: 39           # judge the study by weekday against days dealt at random so often

  estimates: true          # fit, score and save the Gaussian processes
  departures: true         # they work on departures from the daily profile; false is the paper
  rows: 500                # the training rows of a process
  sample: 40               # the unmonitored links on which all sources are compared
  # monitors: 27           # choose so many links greedily, and estimate the rest from all of them

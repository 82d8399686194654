# From the card in the kitchen drawer.
version: 1
title: Barley soup
serves: 4 # or two, twice
tag: winter
prepMinutes: 15
cookMinutes: 90
steps:
  - Soak the barley overnight.
  - Simmer with the leek and the carrots.

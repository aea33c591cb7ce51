# yaml-language-server: $schema=pipeline.schema.json
version: 1
title: Poisson-disk counts and their bound
description: >-
  After Table 1 of Kailkhura et al. 2016. In a unit box, mps adds points until no more fit, and pds stops at the
  bound N*.
stages:
  - load:
      - { from: box, dim: 2, with: { radius: [0.005, 0.007, 0.01] } }
      - { from: box, dim: 3, with: { radius: [0.03, 0.04] } }
      - { from: box, dim: 4, with: { radius: [0.1, 0.2] } }
  - sample: { method: [mps, pds] }
  - report: { tables: bounds, times: true }

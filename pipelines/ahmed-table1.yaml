# yaml-language-server: $schema=pipeline.schema.json
version: 1
title: Blue-noise patterns in the plane
description: >-
  After Table 1 of Ahmed et al. 2017. Each row is the mean of three sets of 1,024 points in the periodic unit square.
stages:
  - load: { from: box, periodic: true, with: { count: 1024, seed: [1, 2, 3] } }
  - sample:
      - { label: Random, method: white }
      - { label: MPS, method: mps }
      - { label: BNOT, method: bnot }
      - { label: CVT, method: cvt }
      - { label: CapCVT, method: capcvt }
      - { label: FPO, method: fpo }
      - { label: Push-pull-1, conflict: 0.80, coverage: 0.63 }
      - { label: Push-pull-2, conflict: 0.90, coverage: 0.65 }
      - { label: Push-pull-3, conflict: 0.92, coverage: 0.62 }
  - analyze
  - report: { tables: spacing, seeds: mean }

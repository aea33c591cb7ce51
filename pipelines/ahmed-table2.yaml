# yaml-language-server: $schema=pipeline.schema.json
# For the paper's models: bluemesh run ahmed-table2 --meshes FOLDER
version: 1
title: Remeshing quality
description: >-
  After Table 2 of Ahmed et al. 2017. The first four rows of each model triangulate a sampler's points as they are. The
  last two have the angle polish: CVT, to be set beside the paper's CVT_nob, and the default of bluemesh.
meshes: ../meshes
stages:
  - load:
      - { label: Fertility, from: 'fertility.*', optional: true, with: { count: 8.5k } }
      - { label: Moai, from: 'moai.*', optional: true, with: { count: 11k } }
      - { label: Homer, from: 'homer.*', optional: true, with: { count: 7.5k, sizing: lfs } }
      - { label: Bunny, from: 'bunny.*', optional: true, with: { count: 8k, sizing: lfs } }
      - { label: Kitten, from: 'kitten.*', optional: true, with: { count: 9.8k, sizing: lfs } }
      - { label: Double torus, from: double-torus.obj, optional: true, with: { count: 2k } }
      - { label: Creature, from: creature.ply, optional: true, with: { count: 3k, sizing: lfs } }
  - remesh:
      - { label: MPS, method: mps, polish: false, baseline: true }
      - { label: FPO, method: fpo, polish: false, baseline: true }
      - { label: CapCVT, method: capcvt, polish: false, baseline: true }
      - { label: Push-pull, method: ppo, polish: false, baseline: true }
      - { label: CVT + polish, method: cvt }
      - { label: bluemesh }
  - report

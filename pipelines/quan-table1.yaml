# yaml-language-server: $schema=pipeline.schema.json
# For the paper's models: bluemesh run quan-table1 --meshes FOLDER
version: 1
title: Pair correlation on surfaces
description: >-
  After Table 1 of Quan et al. 2016, with its kernel width of 0.05 and its seven rings of neighbours. I_crest is the
  figure that the paper prints as I_valley: it is a maximum of the variance, not a minimum.
meshes: ../meshes
stages:
  - load:
      - { label: Eight, from: 'eight.*', optional: true, with: { count: 1.7k } }
      - { label: Double torus, from: double-torus.obj, optional: true, with: { count: 1.7k } }
      - { label: Genus, from: 'genus3.*', optional: true, with: { count: 6.2k } }
      - { label: Kitten, from: 'kitten.*', optional: true, with: { count: 2.9k } }
  - sample:
      - { label: CVT, method: cvt }
      - { label: CapCVT, method: capcvt }
      - { label: MPS, method: mps }
      - { label: FPO, method: fpo }
  - analyze: { sigma: 0.05, rings: 7 }
  - report: { tables: [correlation, spacing] }

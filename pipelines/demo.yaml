# yaml-language-server: $schema=pipeline.schema.json
# bluemesh run demo                     on the example meshes
# bluemesh run demo --meshes FOLDER     on every mesh in a folder
version: 1
title: Non-obtuse remeshing with bluemesh
description: >-
  Each mesh is remeshed to 3,000 vertices by the default method, and for comparison by maximal Poisson-disk sampling
  without the angle polish.
meshes: ../meshes
stages:
  - load: '*'
  - remesh:
      - { label: bluemesh, count: 3k }
      - { label: Poisson disks, count: 3k, method: mps, polish: false, baseline: true }
  - analyze
  - report: { tables: [remeshing, correlation] }

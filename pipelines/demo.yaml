# yaml-language-server: $schema=pipeline.schema.json
# bluemesh run demo                     on the example meshes
# bluemesh run demo --meshes FOLDER     on every mesh in a folder
version: 1
title: Non-obtuse remeshing with bluemesh
description: >-
  Each mesh gets 3,000 maximal Poisson-disk samples, their Voronoi cells, and the Delaunay mesh that is dual to those.
  Beside that chain stands the default remesher at the same count, which leaves no obtuse triangle.
meshes: ../meshes
stages:
  - load: '*'
  - sample: { label: Poisson disks, count: 3k, method: mps, baseline: true }
  - voronoi
  - delaunay
  - remesh: { label: bluemesh, count: 3k }
  - analyze
  - report: { tables: [remeshing, correlation] }

# yaml-language-server: $schema=pipeline.schema.json
# bluemesh run forest
version: 1
title: A forest on a terrain
description: >-
  Trees stand in rows in the valley, are evenly spaced on the slopes and cluster on the heights. The correlations are
  then learnt back from the trees alone.
meshes: ../meshes
stages:
  - load: terrain.ply
  - synthesize:
      label: forest
      count: 6k
      pattern: regular,blue,green
      weights: 'height:50:200'
      direction: 20
      format: ply
  - correlations
  - report: { tables: [patterns] }

version: 1
title: A small study
description: Every kind of stage, once.
timeout: 600
stages:
  - load: { from: 'ba*.obj', label: Ball, with: { seed: 2 } }
  - sizing: uniform
  - remesh: { count: 60, polish: false, method: mps, baseline: true, label: Raw, format: off }
  - sample: { count: 40, method: fps }
  - synthesize: { count: 40, pattern: blue, iterations: 2 }
  - analyze: { rMax: 2, correction: false }
  - report: { html: false, times: true, tables: [remeshing, spacing, correlation] }

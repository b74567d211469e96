# yaml-language-server: $schema=sequence.schema.json
# An example Barco projector. Try it: station run sequence.yaml --simulate --scan BP26110042
product: BP-2100
version: 1
device: barco

# These values are made up, and too short a cool-down could harm a real lamp, so an example runs only on the simulator.
# Put in your own times, mask and limits, and then remove this line.
example: true

label: { serial: '^BP\d{8}$' }

projector:
  address: 1
  panel: [1024, 768]
  warm_up: 60 s
  cool_down: 60 s

# It must be longer than the cool-down, which power.off waits for.
teardown_timeout: 5 min

setup:
  - do: power.on

steps:
  - do: identity.read
    limits: { software_version: { equals: '1.02' } }

  - do: lamp.read
    limits:
      run_time: { max: 50 }
      lamp_run_time: { max: 50 }

  - do: white.calibrate
    with: { x: 0.3127, y: 0.3290, tolerance: 0.003 }
    limits: { lumens: { min: 750 } }

  - name: colour_temperature
    do: compute
    with: { expression: 'cct(x, y)', unit: K }

  # The mask starts all blanked. This opens a 16:9 window, and covers a spot in its corner.
  - do: blanking.set
    with:
      shapes:
        - hole rectangle 0 96 1023 671
        - solid circle 960 160 40

  - do: pattern.show
    with: { pattern: outline }

teardown:
  - do: power.off

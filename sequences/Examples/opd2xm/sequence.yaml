# yaml-language-server: $schema=sequence.schema.json
# An example OPD2xM, the 720p engine with its controller board. Try it: station run sequence.yaml --simulate --scan OM26110042
product: OPD-21M
version: 1
device: opd2xm

# These values are made up and could destroy a real unit, so an example runs only on the simulator.
# Put in your own supply, LED ceiling and limits, and then remove this line.
example: true

label: { serial: '^OM\d{8}$' }

# The highest codes for red, green and blue. The maker names neither the PMIC nor a safe current: ask for them.
led: { pmic: dlpa3000, sense_ohms: 0.025, max_codes: [700, 800, 800] }

# The maker's firmware may allow more than its notes list. `station doctor --unit` finds out, and prints a line such as:
# capabilities: [status, ids, training]

setup:
  - do: power.on
    with: { volts: 19, amps: 3 }
    limits:
      standby_current: { max: 0.1 }
      idle_current: { min: 0.1, max: 0.9 }

steps:
  # The thermistor, through the multimeter.
  - do: temperature.read
    limits: { temperature: { min: 15, max: 60, warn_max: 50 } }
    retries: 1

  # Follow a pattern with a prompt, to have the operator judge it.
  - do: pattern.show
    with: { pattern: checkerboard }

  - name: geometry.tilted
    do: geometry.set
    prefix: tilted
    with: { horizontal_flip: true, vertical_flip: true, keystone: { pitch: -10 } }

  - name: geometry.upright
    do: geometry.set

  - do: video.external

  - do: 3d.check
    with: { dominant_eye: left }

  # Only the currents change. Look 0 stays as the maker set it.
  - do: white.calibrate
    with: { x: 0.3127, y: 0.3290, lumens: 300 }
    limits: { led_temperature: { max: 65 } }

  - name: efficacy
    do: compute
    with: { expression: lumens / watts, unit: lm/W }
    limits: { efficacy: { min: 12 } }

teardown:
  - do: power.off

# yaml-language-server: $schema=sequence.schema.json
# An example bare OPD2x, on the fixture's controller board. Try it: station run sequence.yaml --simulate --scan OE26110042
product: OPD-21
version: 1
device: opd2x

# These values are made up and could destroy a real unit, so an example runs only on the simulator.
# Put in your own supply, LED ceiling and limits, and then remove this line.
example: true

label: { serial: '^OE\d{8}$' }

# The PMIC and sense resistor of the fixture's board, from which the recorded mA are worked out, and the engine's highest codes.
led: { pmic: dlpa3000, sense_ohms: 0.025, max_codes: [700, 800, 800] }

# The fixture's divider. Measure both, since an error of 1 % in the rail is about 0.5 °C.
thermistor: { pull_up_ohms: 10000, rail_volts: 3.3 }

setup:
  - do: power.on
    with: { volts: 19, amps: 3 }
    limits:
      standby_current: { max: 0.1 }
      idle_current: { min: 0.1, max: 0.9 }

steps:
  - do: temperature.read
    limits: { temperature: { min: 15, max: 60, warn_max: 50 } }
    retries: 1

  # Follow a pattern with a prompt, to have the operator judge it.
  - do: pattern.show
    with: { pattern: grid }

  - do: 3d.check

  # Nothing is stored on the engine. The record holds its currents in mA, for the board that it is later mated to.
  - do: white.calibrate
    with: { x: 0.3127, y: 0.3290, lumens: 300 }
    limits: { led_temperature: { max: 65 } }

teardown:
  - do: power.off

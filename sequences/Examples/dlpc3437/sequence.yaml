# yaml-language-server: $schema=sequence.schema.json
# An example DLPC3437 light engine. Try it: station run sequence.yaml --simulate --scan LE26110042
product: LE-3310
version: 1
device: dlpc3437

# These values are made up and could destroy a real unit, so an example runs only on the simulator.
# Put in your own supply, LED ceiling, firmware and limits, and then remove this line.
example: true

label: { serial: '^LE\d{8}$' }

# The highest codes for red, green and blue. The same code is ten times the current on another board.
led: { pmic: dlpa3000, sense_ohms: 0.025, max_codes: [800, 900, 900] }

# The LEDs' nominal x and y, from their datasheet. Without them every unit's red, green and blue are measured, which is slower.
primaries: { red: [0.690, 0.308], green: [0.330, 0.630], blue: [0.150, 0.030] }

# If a reference instrument disagrees with the colorimeter on this product's light:
# colour_correction: { dx: 0.002, dy: -0.001, gain: 1.03 }

setup:
  - do: power.on
    with: { volts: 19, amps: 3 }
    limits:
      standby_current: { max: 0.1 }
      idle_current: { min: 0.1, max: 0.9 }

steps:
  - do: identity.read

  - do: status.read

  # On a real board, add "second_flash: unverified": whether I2C reaches the second controller's flash is unknown.
  - do: firmware.flash
    with:
      image: engine.img
      sha256: SHA256-OF-engine.img
      version: 1.2.0

  - do: splash.flash
    with: { picture: logo.png }

  - do: temperature.read
    limits: { temperature: { min: 15, max: 60, warn_max: 50 } }
    retries: 1

  - do: dmd.training
    limits:
      training_margin: { min: 8 }
      training_holes: { max: 0 }

  - do: white.calibrate
    with: { x: 0.3127, y: 0.3290, lumens: 400, looks: [0, 1, 2] }
    limits: { led_temperature: { max: 65 } }

  - name: colour_temperature
    do: compute
    with: { expression: 'cct(x, y)', unit: K }

  - name: efficacy
    do: compute
    with: { expression: lumens / watts, unit: lm/W }
    limits: { efficacy: { min: 12 } }

  - do: calibration.store

teardown:
  - do: power.off

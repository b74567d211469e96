# yaml-language-server: $schema=sequence.schema.json
# An example Orion OPM-4240 plasma display. Try it: station run sequence.yaml --simulate --scan PD26110042
product: PD-4240
version: 1
device: orion

# These values are made up, and the BIC register could harm a real panel, so an example runs only on the simulator.
# Put in your own register and limits, and then remove this line.
example: true

label: { serial: '^PD\d{8}$' }

display:
  id: 1
  warm_up: 10 s
  cool_down: 10 s

setup:
  - do: power.on

steps:
  - do: serial.write
    with: { digits: '^PD(\d{8})$' }

  - do: identity.read
    limits: { firmware_version: { equals: '2012-12-29' } }

  - do: status.read
    limits: { elapsed_time: { max: 100 } }

  - do: temperature.read
    limits: { temperature: { min: 15, max: 60 } }

  - do: bic.write
    with: { register: 0x10, value: 0x00000100 }

  # Both calibrations need a picture from outside. Have the operator or a program provide it:
  # - name: colour_bars
  #   do: prompt
  #   with: { message: Connect 100 % colour bars to the PC input. }
  # - name: colour_bars
  #   do: command
  #   with: { program: python3, args: [generator.py, bars] }

  - do: video.check
    with: { input: pc }

  - do: defaults.load

  - do: video.calibrate

  - do: white.calibrate
    with: { x: 0.3127, y: 0.3290, tolerance: 0.003 }
    limits: { lux: { min: 320 } }

  - name: colour_temperature
    do: compute
    with: { expression: 'cct(x, y)', unit: K }

teardown:
  - do: power.off

# yaml-language-server: $schema=sequence.schema.json
# An example product on Sony's CXN0102 laser module. Try it: station run sequence.yaml --simulate --scan LS26110042
product: LS-720
version: 1
device: cxn0102

# The firmware and the limits are made up, so an example runs only on the simulator.
# Put in your own, and then remove this line.
example: true

label: { serial: '^LS\d{8}$' }

# Say "not-wired" if the fixture does not bring COM_REQ out.
module: { com_req: wired }

setup:
  - do: power.on
    with: { volts: 3.7, amps: 2.5 }
    limits:
      standby_current: { max: 0.05 }
      idle_current: { min: 0.3, max: 1.2 }

steps:
  - do: identity.read
    limits: { running_time: { max: 36000 } }

  - do: status.read

  - do: firmware.flash
    with:
      image: module.bin
      sha256: SHA256-OF-module.bin
      version: G012

  - do: splash.flash
    with: { picture: logo.png, version: G002 }

  - do: alignment.read
    limits:
      worst_horizontal: { max: 48 }
      worst_vertical: { max: 12 }

  - do: biphase.read
    limits: { biphase: { min: -50, max: 50 } }

  # With an operator at the screen, these guide the module's own adjustments and save the results:
  # - do: alignment.adjust
  # - do: biphase.adjust
  #   limits: { adjusted_biphase: { min: -50, max: 50 } }

  # The module cannot adjust its white. The target and the lumens are the datasheet's, which gives no tolerance.
  - do: white.measure
    with: { x: 0.2831, y: 0.2971, tolerance: 0.01 }
    limits: { lumens: { min: 27, max: 37 } }

  - do: temperature.read
    limits: { temperature: { min: 10, max: 55, warn_max: 50 } }

  - do: settings.store
    with:
      geometry: { tilt: 5, flip: left-right }
      picture_quality: { contrast: 1, sharpness: 2 }

teardown:
  - do: power.off

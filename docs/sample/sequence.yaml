product: LAMP-1
version: 1
device: lamp
steps:
  - do: power.on
  - do: fan.read
    with: { fan: 1 }
    limits: { fan_speed: { min: 2000, max: 3000 } }

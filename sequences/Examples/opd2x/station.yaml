# yaml-language-server: $schema=station.schema.json
# How this station is wired. Under --simulate only the names and the picture's area are used.
station: EOL-1

sockets:
  A:
    # An FT232H, by its serial number. It leads to the fixture's controller board. There is no HOST_IRQ.
    unit: ftdi://FT000001/i2c?khz=100
    pins: { PROJ_ON: AC0 }

    supply:
      link: tcp://127.0.0.1:5025
      dialect: plain

    # Across the engine's thermistor, which the fixture pulls up.
    meter:
      link: tcp://127.0.0.1:5026

    colorimeter:
      link: serial:///dev/ttyUSB0   # on Windows: serial://COM4
      serial: not set               # from its label, for the records: the meter cannot be asked
      picture_area: 0.441           # in square metres, where the head sits

# yaml-language-server: $schema=station.schema.json
# How this station is wired. Under --simulate only the names and the picture's area are used.
station: EOL-1

sockets:
  A:
    # An FT232H, by its serial number.
    unit: ftdi://FT000001/i2c?khz=100
    pins: { PROJ_ON: AC0, HOST_IRQ: AC1 }

    supply:
      link: tcp://127.0.0.1:5025
      dialect: plain

    colorimeter:
      link: serial:///dev/ttyUSB0   # on Windows: serial://COM4
      serial: not set               # from its label, for the records: the meter cannot be asked
      picture_area: 0.441           # in square metres, where the head sits

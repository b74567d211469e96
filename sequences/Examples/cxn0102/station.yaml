# yaml-language-server: $schema=station.schema.json
# How this station is wired. Under --simulate only the names and the picture's area are used.
station: EOL-1

sockets:
  A:
    # An FT232H, by its serial number. The module's logic is 1.8 V, so every line needs a level shifter.
    unit: ftdi://FT000001/i2c?khz=400

    # INTERLOCK is high while the cover is closed. Pull it down, so that a broken wire counts as open.
    pins: { EN: AC0, COM_REQ: AC1, INTERLOCK: AC2 }

    # VBAT.
    supply:
      link: tcp://127.0.0.1:5025
      dialect: plain

    colorimeter:
      link: serial:///dev/ttyUSB0   # on Windows: serial://COM4
      serial: not set               # from its label, for the records: the meter cannot be asked
      picture_area: 0.11            # in square metres, where the head sits

# yaml-language-server: $schema=station.schema.json
# How this station is wired. Under --simulate only the names and the picture's area are used.
station: EOL-1

sockets:
  A:
    # The baud rate is the one that is set on the projector.
    unit: serial:///dev/ttyUSB1?baud=9600   # on Windows: serial://COM3?baud=9600

    colorimeter:
      link: serial:///dev/ttyUSB0
      serial: not set               # from its label, for the records: the meter cannot be asked
      picture_area: 2               # in square metres, where the head sits

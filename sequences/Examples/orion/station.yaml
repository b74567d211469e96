# yaml-language-server: $schema=station.schema.json
# How this station is wired. Under --simulate only the names are used.
station: EOL-1

sockets:
  A:
    unit: serial:///dev/ttyUSB1?baud=115200   # on Windows: serial://COM3?baud=115200

    colorimeter:
      link: serial:///dev/ttyUSB0
      serial: not set               # from its label, for the records: the meter cannot be asked
      picture_area: 1               # has no effect: the head is hooded against the panel, and the light is given in lux

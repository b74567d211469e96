using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>What the controller does to a picture on its way to the DMD.</summary>
internal static class PictureCommands
{
    public static IEnumerable<DeviceCommand> All =>
    [
        Setting("orientation", 0x14, 0x15, "Flips the picture.",
            Flag("long_axis_flip", U8(1).Bit(1)),
            Flag("short_axis_flip", U8(1).Bit(2))),

        Setting("degamma", 0x27, 0x28, "Which stored degamma (CMT) table is used.", Number("index", U8(1))),

        Setting("cca-set", 0x29, 0x2A, "Which stored set of colour points is used. It must exist.", Number("index", U8(1))),

        Setting("labb", 0x80, 0x81, "Brightens dark areas. Sharpening works only while this is on.",
            Choice("mode", U8(1).Bits(1, 0), "off", "manual"),
            Number("strength", U8(2)),
            Number("sharpness", U8(1).Bits(7, 4)))
            .ReplyAdds(Number("gain", U8(3), step: 1m / 32)),

        Setting("caic-tuning", 0x84, 0x85, "How far CAIC may go: a gain of 1 keeps the lumens constant, and 4 the power.",
            Number("max_gain", U8(2), step: 1m / 32, min: 1, max: 4),
            Number("clipping", U8(3), "%", 1m / 64),
            Flag("gain_bars", U8(1).Bit(7)),
            Choice("bar_scale", U8(1).Bit(6), "1024-px", "512-px").Otherwise("1024-px")),

        Setting("cca-enable", 0x86, 0x87, "Colour point adjustment. Keep it on in normal use.", Flag("enabled", U8(1).Bit(0))),

        Setting("keystone", 0x88, 0x89, "The optics that keystone correction assumes: distance / width, and 2y / height.",
            Flag("enabled", U8(1).Bit(0)),
            Number("throw_ratio", U16(2), step: 1m / 256),
            Number("dmd_offset", U16(4), step: 1m / 256, sign: Sign.TwosComplement)),

        Setting("keystone-pitch", 0xBB, 0xBC, "The tilt to correct for, once keystone is enabled.",
            Number("pitch", U16(1), "°", 1m / 256, min: -40, max: 40, sign: Sign.TwosComplement)),

        Setting("border-colour", 0xB2, 0xB3, "The colour around a picture that does not fill the DMD.",
            Choice("colour", U8(1).Bits(2, 0), DisplayCommands.Colours))
            .ReplyAdds(Flag("pillar_box_from_flash", U8(1).Bit(7))),
    ];
}

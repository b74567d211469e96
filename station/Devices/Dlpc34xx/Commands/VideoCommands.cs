using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>How video comes in to the controller, in 2D and in 3D.</summary>
internal static class VideoCommands
{
    /// <summary>Not for a DLPC3437. Single controllers take an origin too; dual ones and old firmware take the size alone.</summary>
    public static readonly DeviceCommand DisplaySize = Setting("display-size", 0x12, 0x13, "The part of the DMD that the picture fills.",
        new Layout(Number("x", U16(1), "px"), Number("y", U16(3), "px"), Number("width", U16(5), "px"), Number("height", U16(7), "px"))
        {
            Alternative = new(Number("width", U16(1), "px"), Number("height", U16(3), "px")),
        });

    public static IEnumerable<DeviceCommand> All =>
    [
        Setting("chroma", 0x09, 0x0A, "How YCbCr video is turned into RGB. Colour space 0 is BT.601.",
            Choice("method", U8(1).Bit(4), "interpolate", "copy"),
            Choice("order", U8(1).Bit(2), "cb-cr", "cr-cb"),
            Number("colour_space", U8(2).Bits(1, 0))),

        Setting("3d-control", 0x20, 0x21, "Which frame is for which eye. The internal reference is the default, but 3D needs the pin.",
            Choice("reference", U8(1).Bit(1), "internal", "pin"),
            Choice("first_eye", U8(1).Bit(5), "left", "right"),
            Flag("invert_reference", U8(1).Bit(6)))
            .ReplyAdds(Flag("running", U8(1).Bit(0))),

        Query("sequencer-sync", 0x2C, "What the sequencer keeps time with. The lock counts only in auto mode.",
            Choice("mode", U8(1).Bit(0), "auto", "forced-internal"),
            Choice("locked_to", U8(1).Bit(1), "external", "internal")),

        Setting("input-size", 0x2E, 0x2F, "The size of external video. For 1080p use fpga-input-size.",
            Number("width", U16(1), "px", min: 320, max: 1280),
            Number("height", U16(3), "px", min: 200, max: 800)),

        Order("3d-reference", 0x30, "Which eye the next frame is for. Send it at least once when 3D starts.",
            Choice("next_frame", U8(1).Bit(0), "left", "right")),

        Setting("data-mask", 0x37, 0x38, "Lets the PDM_CVS_TE pin hold back frames. Change the level only while it is disabled.",
            Flag("enabled", U8(1).Bit(0)),
            Choice("masks_when", U8(1).Bit(1), "high", "low")),

        // The guide has the reply's bits one place lower. Firmware returns the byte as written, so that is how it is read here.
        Setting("sync-polarity", 0xB6, 0xB7, "The active edges of the sync signals. Do not rely on reading it back.",
            Choice("mode", U8(1).Bit(0), "auto", "manual"),
            Choice("vsync", U8(1).Bit(1), "falling", "rising"),
            Choice("hsync", U8(1).Bit(2), "falling", "rising")),

        Query("auto-framing", 0xBA, "The timing of the incoming video, as the controller measures it.",
            Number("vsync_period", U32(1), "s", DisplayCommands.Tick),
            Number("total_pixels", U16(5), "px"),
            Number("total_lines", U16(7)),
            Number("active_pixels", U16(9), "px"),
            Number("active_lines", U16(11)),
            Number("clock", U16(13), "MHz", 0.01m)),
    ];
}

using System.Text.RegularExpressions;
using CsCheck;

namespace Station.Tests.Input;

/// <summary>Short sequence and station files that between them use most settings. They name the files of <see cref="Save"/>.</summary>
internal static partial class SampleFiles
{
    public const string Station = """
        station: EOL-1
        simulated: no
        shifts: { day: '6:00', night: '18:00' }
        rules: { retests: 2, failures_in_a_row: 3, service_after: 50000, lock_version: true }
        server: { timeout: 2 s, when_away: refuse }
        sockets:
          A:
            unit: ftdi://FT1/i2c?khz=100
            flash: { link: 'ftdi://FT2/spi', selects: [AD3, AD4] }
            pins: { PROJ_ON: AC0, HOST_IRQ: AC1, RESETZ: AC2 }
            supply: &supply { link: 'tcp://127.0.0.1:5025', dialect: keysight, channel: 1, timeout: 1 s }
            meter: { link: 'tcp://127.0.0.1:5026', commands: { identify: '*IDN?' }, calibration_due: 2027-03-31 }
            colorimeter: { link: 'serial://COM4', picture_area: 0.441, serial: 0012, zone_heads: [1, 2, 3, 4, 5, 6, 7, 8, 9] }
          B:
            unit: i2c:///dev/i2c-1
            pins: { link: 'gpio:///dev/gpiochip0', EN: 17, INTERLOCK: 4 }
            supply: { <<: *supply, channel: 2, commands: { set_volts: 'VOLT {value}', first_output_bit: 4 } }
          3:
            unit: serial://COM3?baud=9600
        """;

    private const string Led = "led: { pmic: dlpa3000, sense_ohms: 0.025, max_codes: [800, 900, 900] }\n";

    private static readonly (string Top, string[] Steps)[] Products =
    [
        ("""
         operation: final
         label: { serial: '^LE\d{8}$', lot: '^L', part: P, separator: '~', format: gs1 }
         advice: { en: Set it aside, zh: 放在一边 }
         teardown_timeout: 1.5 min
         rules: { requires: [burn-in], retests: 1, reference: { serial: LE00000001, limits: { one: { max: 2 } } } }

         """,
        [
            "{ do: wait, with: { time: 500 ms }, if: one > 0, retries: 2, retry_on: failure, on_failure: continue, timeout: 2 s }",
            "{ do: prompt, name: p, prefix: a, with: { message: Look, choices: [a, b], picture: p.png }, limits: { p: { one_of: [a] } } }",
            "{ do: prompt, name: q, with: { text: { zh: 扫描 }, component: dmd, pattern: '^D' }, limits: { q: { matches: D } } }",
            "{ do: command, with: { program: p.png, args: [-c, 2, ''], measures: { a: V, b: , c: { unit: A } } }, advice: Retry }",
            "{ do: command, prefix: z, with: { program: p.png, measures: [d] }, limits: { d: { equals: 0012 } } }",
        ]),
        ($$"""
         device: dlpc3437
         controller: { address: 0x1D, d2_length: 8, d3_length: '2', thermistor: yes }
         primaries: { red: [0.690, 0.308], green: [0.330, 0.630], blue: [0.150, 0.030] }
         colour_correction: { matrix: [[1, 0, 0], [0, 1, 0], [0, 0, 1]] }
         {{Led}}
         """,
        [
            "{ do: power.on, with: { volts: '19', amps: 3e0, settle: 1 s, boot_timeout: 3 s, boot: ON } }",
            "{ do: identity.read, with: { controller_ids: [7, 9], dmd_ids: [60 0D 00 7F] } }",
            "{ do: firmware.flash, with: { image: f.bin, version: 1.2.0, when: version-differs, second_flash: unverified, keep: [] } }",
            "{ do: firmware.flash, prefix: s, with: { image: f.bin, via: spi, jedec_id: [EF 40 14], flashes: 1, flash_bytes: 0x100000 } }",
            "{ do: splash.flash, with: { picture: p.png, index: 1, width: 640, height: 360, format: rgb565, write_retries: 1 } }",
            "{ do: white.calibrate, with: { x: .3127, y: 0.329, lumens: 400, looks: [0, 1], start_codes: [1, 2, 3], learn: false } }",
            "{ do: uniformity.measure, with: { points: 13, currents: present, max_dark_lux: 1 } }",
            "{ do: device.command, with: { command: led-current, values: { red: 1, green: 2, blue: 0x3 }, force: true } }",
            "{ do: meter.read, with: { function: ohms, range: 1000 }, limits: { meter.read: { min: 1, warn_min: 2 } } }",
        ]),
        ($$"""
         device: opd2xm
         capabilities: [status, ids, flash]
         controller: { quiet_time: 5 s }
         thermistor: { pull_up_ohms: 1e4, rail_volts: 3.3 }
         {{Led}}
         """,
        [
            "{ do: geometry.set, with: { rotate: true, keystone: { pitch: -10, throw_ratio: 1.2, offset: 1 } } }",
            "{ do: video.external, with: { width: 854, height: 480 } }",
            "{ do: firmware.flash, with: { image: f.bin, back_up: false } }",
            "{ do: device.command, with: { command: short-status } }",
            "{ do: white.measure, with: { x: 0.31, y: 0.33, tolerance: 0.01 } }",
        ]),
        ("device: cxn0102\nmodule: { com_req: not-wired, block_size: 256, idle_byte: 0, poll_interval: 10 ms }\n",
        [
            "{ do: splash.flash, with: { picture: p.png, width: 8, colours: 4, fill: [0, 0, 255], version: G002, date: 2026-11-02 } }",
            "{ do: settings.store, with: { geometry: { tilt: 5, flip: left-right }, picture_quality: { contrast: 1 } } }",
            "{ do: alignment.adjust, with: { max_answers: 100 } }",
            "{ do: white.measure, with: }",
        ]),
        ("device: orion\ndisplay: { id: 2, checksum: from-stx, signal_codes: [1, 2], input_codes: { pc: [1] }, white_from: input }\n",
        [
            "{ do: bic.write, with: { register: 0x10, value: 0xFFFFFFFF } }",
            "{ do: serial.write, with: { digits: '(\\d+)', new_pairing: true } }",
            "{ do: white.calibrate, with: { x: 0.31, y: 0.33, min_gain: 100, max_gain: 190 } }",
        ]),
        ("device: barco\nprojector: { address: 1, panel: [1024, 768], lines_and_triangles: true, balance_temperature: none }\n",
        [
            "{ do: blanking.set, with: { shapes: [hole rectangle 0 96 1023 671, solid circle 960 160 40] } }",
            "{ do: device.command, with: { command: key, values: { key: 1 } } }",
            "{ do: pattern.show, with: { pattern: outline } }",
        ]),
    ];

    /// <summary>One for each step.</summary>
    public static IReadOnlyList<string> Sequences { get; } =
    [
        .. from product in Products
           from step in product.Steps
           select $"product: P\nversion: 1\n{product.Top}"
               + "setup: [{ name: one, do: compute, with: { expression: 1, unit: V }, limits: { one: { min: 0 } } }]\n"
               + $"steps:\n  - {step}\n",
    ];

    public static Gen<string> DamagedSequences => Damaged(Sequences, "&a", "*a", "<<", "---", "|", "!!str", "- ", "? ");

    public static Gen<string> DamagedStations => Damaged([Station], "replay:none", "'ftdi://FT1/pins'", "*supply");

    public static string Save(TempFolder folder, string yaml)
    {
        if (!File.Exists(folder["p.png"]))
        {
            File.Copy(Path.Combine(AppContext.BaseDirectory, "Sequences", "Pictures", "palette.png"), folder["p.png"]);
            File.WriteAllBytes(folder["f.bin"], [1, 2, 3, 4]);
        }

        File.WriteAllBytes(folder["file.yaml"], System.Text.Encoding.UTF8.GetBytes(yaml));
        return folder["file.yaml"];
    }

    /// <summary>Half are only respelt, or get another value in one place, so that many stay sound.</summary>
    private static Gen<string> Damaged(IReadOnlyList<string> samples, params string[] words)
    {
        string[] spellings =
            ["'#'", "\"#\"", "' # '", "[#]", "+#", "-#", "0#", "#0", "#.0", "#e0", "0x#", "0X#", "", "~", "Null", "NO", "{}"];
        var respelt = Gen.Select(Damage.AnyOf(samples), Gen.Int[0, 9999], Damage.AnyOf(spellings), (yaml, die, spelling) =>
        {
            var values = PlainValue().Matches(yaml);
            var (at, value) = (values[die % values.Count].Index, values[die % values.Count].Value);
            return yaml[..at] + spelling.Replace("#", value, StringComparison.Ordinal) + yaml[(at + value.Length)..];
        });
        return Gen.OneOf(respelt, Damage.Text(samples, words));
    }

    [GeneratedRegex(@"(?<=: |\[|, )(\w[\w. -]*?|\[[^\[\]]*\]|\{[^{}]*\})(?=[,\]\n]| })")]
    private static partial Regex PlainValue();
}

using Station.Domain;

namespace Station.Devices;

/// <summary>
/// The batch files, of which file 0 runs at every start. A file is commands back to back with no lengths, and a bad edit can
/// stop the unit from starting, so anything that is not fully understood is refused.
/// </summary>
internal static class BatchBlock
{
    /// <summary>The block with file 0 setting this look and these currents. Patching twice gives the same bytes.</summary>
    /// <param name="block">All of the block, as read from the unit. The result is as long.</param>
    /// <exception cref="BadInputException">The look is out of range, or a code is above the LED ceiling.</exception>
    /// <exception cref="StationFaultException">The block is not understood, or has no room.</exception>
    public static byte[] WithStartUpWhite(byte[] block, int look, LedCodes codes, Dlpc34xxProfile profile)
    {
        profile.RequireWithinCeiling(codes);
        byte[][] settings =
            [DisplayCommands.Look.Write!.Encode(new() { ["look"] = look }), LedCommands.Current.Write!.Encode(codes.ToFields())];
        try
        {
            var regions = ItemTable.Parse(block, "BATC", block.Length);
            if (regions.Count == 0)
            {
                throw new InvalidDataException("it holds no file");
            }

            if (block.AsSpan(regions.Max(region => region.End)).ContainsAnyExcept(Alignment.Erased, (byte)0))
            {
                throw new InvalidDataException("it has unknown data after the last file");
            }

            var files = regions.Select(region => block[region.Address..region.End]).ToList();
            files[0] = Patch(Split(files[0], profile.Commands), settings);
            var patched = ItemTable.Pack(block.AsSpan(0, regions.Min(region => region.Address)), files, alignment: 4);
            return patched.Length <= block.Length
                ? [.. patched, .. Enumerable.Repeat(Alignment.Erased, block.Length - patched.Length)]
                : throw new InvalidDataException($"it would need {patched.Length} bytes and holds {block.Length}");
        }
        catch (InvalidDataException problem)
        {
            throw new StationFaultException(
                $"The unit's batch block cannot be patched: {problem.Message}. Nothing was written. "
                + "Turn patching off, and have the product's host apply the calibration record.", problem);
        }
    }

    /// <summary>Each setting takes the place of every command with its opcode, or else goes at the end.</summary>
    private static byte[] Patch(List<byte[]> commands, byte[][] settings) =>
    [
        .. commands.SelectMany(command => settings.FirstOrDefault(setting => setting[0] == command[0]) ?? command),
        .. settings.Where(setting => commands.All(command => command[0] != setting[0])).SelectMany(setting => setting),
    ];

    private static List<byte[]> Split(byte[] file, CommandSet known)
    {
        var commands = new List<byte[]>();
        for (var at = 0; at < file.Length; at += commands[^1].Length)
        {
            // A command that has two lengths cannot be walked past, and flash commands have no place in a file.
            var command = known.WithOpcode(file[at]);
            if (command?.Write is not { Parameters.Alternative: null } write || write.Opcode != file[at]
                || FlashCommands.All.Contains(command))
            {
                throw new InvalidDataException($"file 0 has the unknown command {file[at]:X2}h at offset {at}");
            }

            // A choice with no name, such as a new test pattern, may have parameters of its own.
            if (write.Parameters.DecodeStart(file.AsSpan(at + 1)) is not var (values, length)
                || write.Parameters.Fields.OfType<ChoiceField>()
                    .Any(field => field.IsPresent(values) && !field.Admits(values[field.Name])))
            {
                throw new InvalidDataException($"file 0 has a {command.Name} at offset {at} that is cut short or not understood");
            }

            commands.Add(file[at..(at + 1 + length)]);
        }

        return commands;
    }
}

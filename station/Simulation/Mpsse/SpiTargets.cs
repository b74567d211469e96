namespace Station.Simulation;

/// <summary>The bench's flash chips in mode 0, edge by edge.</summary>
/// <param name="selects">The mask of each chip's select line.</param>
internal sealed class SpiTargets(LightEngineBench bench, MpsseLog log, IReadOnlyList<int> selects)
{
    private const int Clock = 0x01;
    private const int DataOut = 0x02;
    private const int DataIn = 0x04;

    private readonly int allSelects = selects.Sum();
    private ISpiChip? chip;
    private int selected;
    private bool driven;
    private bool clock = true;
    private bool answer = true;
    private int bits;
    private int incoming;
    private int outgoing;

    /// <summary>Returns the levels with MISO filled in.</summary>
    public int Follow(int levels, int outputs)
    {
        if (driven != ((outputs & (Clock | DataOut | DataIn | allSelects)) != 0))
        {
            bench.DriveSpi(driven = !driven);
        }

        if (selected != (~levels & allSelects))
        {
            Select(~levels & allSelects);
        }

        if (clock != ((levels & Clock) != 0))
        {
            // The answer is gone once the clock has fallen, so that sampling on the wrong edge fails.
            clock = !clock;
            answer = !clock || chip is null || Shift(chip, levels);
        }

        if (chip is not null && (outputs & DataIn) != 0)
        {
            log.Violate("MISO was driven against the flash.");
        }

        return answer ? levels : levels & ~DataIn;
    }

    private void Select(int lines)
    {
        if (bits % 8 != 0)
        {
            log.Violate("A flash was deselected in mid-byte.");
        }

        chip?.Deselect();
        var numbers = Enumerable.Range(0, selects.Count).Where(number => (selects[number] & lines) != 0).ToList();
        (selected, bits, answer, chip) = (lines, 0, true, numbers is [var only] ? bench.FlashChips[only] : null);
        if (numbers.Count > 1)
        {
            log.Violate("Two flashes were selected at once.");
        }

        if (chip is not null)
        {
            log.Note(MpsseLog.TransferSign);
            chip.Select();
        }
    }

    private bool Shift(ISpiChip target, int levels)
    {
        outgoing = bits % 8 == 0 ? target.Output() : outgoing << 1;
        incoming = (incoming << 1) | ((levels & DataOut) >> 1);
        if (++bits % 8 == 0)
        {
            target.Input((byte)incoming);
            log.Note(MpsseLog.ByteSign);
        }

        if (bits == 8)
        {
            log.Note((byte)incoming);
        }

        return (outgoing & 0x80) != 0;
    }
}

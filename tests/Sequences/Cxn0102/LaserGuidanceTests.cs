using Station.Executive;
using Station.Simulation;

namespace Station.Tests.Sequences;

public sealed class LaserGuidanceTests
{
    [Fact]
    public async Task The_operators_alignment_is_saved_and_recorded()
    {
        using var rig = new LaserRig("- do: alignment.adjust");
        var before = rig.Module.Stored.Alignment;
        var asked = Answer(rig, "plus,next,minus,minus,next,next,next,next,next,next,big plus,next");
        var run = (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.Equal(
            (before[6] - 1, (sbyte)before[1] - 2, (sbyte)before[4] + 5),
            ((int)run.Number("adjusted_r1_vertical"), (int)run.Number("adjusted_r1_horizontal"),
                (int)run.Number("adjusted_b_horizontal")));
        Assert.Equal(before[6] - 1, rig.Module.Stored.Alignment[6]);
        Assert.Equal("Stage 8 of 8. Bring blue onto red: plus is right.", asked[^1]);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task A_biphase_that_is_off_is_mended_by_a_step_with_a_condition_and_the_limit_is_mentioned()
    {
        using var rig = new LaserRig("- do: biphase.read\n- { do: biphase.adjust, if: biphase < -50 }");
        Assert.Equal(Verdict.Skipped, (await rig.RunAsync()).Expect(Verdict.Pass).Step("biphase.adjust").Verdict);

        rig.Insert(LaserFaults.BiphaseOff);
        var asked = Answer(rig, "big minus,big minus,plus,next");
        Assert.Equal(-99, (await rig.RunAsync()).Expect(Verdict.Pass).Number("adjusted_biphase"));
        Assert.Equal([false, false, true, false], asked.Select(text => text.StartsWith("That is as far", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("alignment", "plus,next,give up", "fail", "35 01 00")]
    [InlineData("alignment", "plus,STOP", "aborted", "35 01 00")]
    [InlineData("biphase", "plus,STOP", "aborted", "39 01 00")]
    [InlineData("biphase", "plus,WAIT", "error", "39 01 00")]
    [InlineData("biphase", "plus,plus,plus,plus,plus,plus,plus,plus,plus", "fail", "39 01 00")]
    public async Task Any_other_way_out_saves_nothing(string what, string answers, string verdict, string leave)
    {
        using var rig = new LaserRig($"- {{ do: {what}.adjust, with: {{ max_answers: 8 }} }}");
        var before = rig.Module.Stored;
        Answer(rig, answers);
        (await rig.RunAsync()).Expect(Names.Parse<Verdict>(verdict));

        Assert.Equal([leave, "0B 01 00", "EN=0"], rig.Written[^3..]);
        Assert.Equal(before, rig.Module.Stored);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task An_adjustment_that_the_module_forgets_fails()
    {
        using var rig = new LaserRig("- do: biphase.adjust");
        rig.Insert(LaserFaults.Forgetful);
        Answer(rig, "plus,next");
        Assert.Equal(Verdict.Fail, (await rig.RunAsync()).Expect(Verdict.Fail).Measurement("biphase_saved").Verdict);
    }

    /// <returns>The questions, as they come.</returns>
    private static List<string> Answer(LaserRig rig, string script)
    {
        var (answers, asked) = (new Queue<string>(script.Split(',')), new List<string>());
        rig.OnEvent = news =>
        {
            if (news is not OperatorAsked question)
            {
                return;
            }

            asked.Add(question.Prompt.Text);
            switch (answers.Dequeue())
            {
                case "STOP":
                    rig.Stop.Stop(Ending.Operator);
                    break;
                case "WAIT":
                    rig.Clock.WaitAsync(TimeSpan.FromMinutes(11), default);
                    break;
                case var typed:
                    question.Answer.SetResult(question.Prompt.Read(typed).Value);
                    break;
            }
        };
        return asked;
    }
}

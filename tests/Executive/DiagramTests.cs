using Station.Executive;

namespace Station.Tests.Executive;

public sealed class DiagramTests
{
    [Fact]
    public void The_diagram_in_the_docs_is_the_one_that_the_transition_table_draws()
    {
        var transitions =
            from state in SocketMachine.Create().GetInfo().States.OrderBy(state => state.UnderlyingState)
            from transition in state.FixedTransitions
            group transition.Trigger by (state, transition.DestinationState) into arrow
            select $"    {arrow.Key.state} --> {arrow.Key.DestinationState} : {string.Join(", ", arrow)}\n";
        var diagram = $"stateDiagram-v2\n    [*] --> Securing\n{string.Concat(transitions)}```";

        Assert.True(
            Repository.Read("docs/architecture.md").Contains(diagram, StringComparison.Ordinal), $"The diagram should be:\n{diagram}");
    }
}

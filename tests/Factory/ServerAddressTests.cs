using Station.Db;

namespace Station.Tests.Factory;

public sealed class ServerAddressTests
{
    [Theory]
    [InlineData("Host=127.0.0.1;Database=factory;Username=eol;Password='p@ss;/1'")]
    [InlineData("postgresql://eol:p%40ss%3B%2F1@127.0.0.1/factory?sslmode=verify-full")]
    public void A_connection_is_keywords_or_a_URL(string connection) => Assert.Equal(
        ("127.0.0.1:5432/factory", "p@ss;/1"), (new FactoryServer(connection).Name, ServerAddress.Read(connection).Password));

    [Theory]
    [InlineData("host=127.0.0.1 password=hunter2")]
    [InlineData("Host=127.0.0.1;Username=eol,Password=hunter2")]
    [InlineData("Host=127.0.0.1;Password=a;hunter2=b")]
    [InlineData("Host=127.0.0.1;Port=hunter2")]
    [InlineData("postgres://eol:12/hunter2@127.0.0.1/factory")]
    [InlineData("postgres://eol:12#hunter2@127.0.0.1/factory")]
    [InlineData("postgres://eol:hunter2@/factory")]
    [InlineData("hunter2")]
    [InlineData("")]
    public void A_connection_with_a_slip_in_it_is_refused_without_being_repeated(string connection) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<BadInputException>(() => new FactoryServer(connection)).ToString());

    [Theory]
    [InlineData("Unknown option '--sever=Host=a;PASSWORD = hunter2;Port=1'.")]
    [InlineData("Unrecognized argument 'postgres://eol:hunter2@a/b'.")]
    public void A_message_that_quotes_the_command_line_leaves_the_password_out(string message) =>
        Assert.Matches(@"^Un[^2]*\*\*\*$", ServerAddress.WithoutPasswords(message));
}

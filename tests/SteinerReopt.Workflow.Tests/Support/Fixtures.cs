namespace SteinerReopt.Workflow.Tests.Support;

/// <summary>One Azurite for a test class.</summary>
public class AzuriteFixture : IAsyncLifetime
{
    private Azurite? _azurite;

    public virtual async Task InitializeAsync() => _azurite = await Azurite.StartAsync();

    public virtual Task DisposeAsync()
    {
        _azurite?.Dispose();
        return Task.CompletedTask;
    }

    internal TestAccount NewAccount() => _azurite!.NewAccount();
}

/// <summary>One serve process, with its default settings, for a test class.</summary>
public sealed class ServeFixture : AzuriteFixture
{
    internal TestAccount Account { get; private set; } = null!;

    internal Serve Serve { get; private set; } = null!;

    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        Account = NewAccount();
        Serve = await Serve.StartAsync(Account, threads: 2);
    }

    public override Task DisposeAsync()
    {
        Serve?.Dispose();
        return base.DisposeAsync();
    }
}

/// <summary>A test that sends signals.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no signals." : null;
}

namespace Tossup.Install.Tests;

/// <summary>
/// Follows the README in a fresh clone: runs it, trades, and packs. The clone is then deleted, so that whatever is installed
/// from its packages can lean on nothing else.
/// </summary>
public sealed class BuiltClone : IAsyncLifetime
{
    private readonly Stranger _keeper = new();

    /// <summary>What the first trade printed in the clone.</summary>
    public string Trade { get; private set; } = "";

    /// <summary>The local feed.</summary>
    public string Packages => Path.Combine(_keeper.Folder, "artifacts", "package", "release");

    /// <summary>The folder with the installed command.</summary>
    public string Tools => _keeper.Aside("home/.dotnet/tools");

    public async ValueTask InitializeAsync()
    {
        string[] install = Page.Readme["dotnet pack"].Split('\n');
        using (var stranger = new Stranger())
        {
            await CloneAsync(stranger);
            await stranger.ServeAsync(Page.Readme["dotnet run"]);
            Trade = await stranger.RunAsync(Page.Readme["alias"] + FirstTrade.Commands);

            stranger.Variables["KEEPER"] = _keeper.Folder;
            await stranger.RunAsync($"{install[0]}\nmkdir \"$KEEPER/artifacts\"\nmv artifacts/package \"$KEEPER/artifacts\"");
        }

        // NuGet would take a cached package of the same version for this one, so its caches start empty.
        _keeper.Variables["DOTNET_CLI_HOME"] = Directory.CreateDirectory(_keeper.Aside("home")).FullName;
        _keeper.Variables["NUGET_PACKAGES"] = _keeper.Aside("packages");
        await _keeper.RunAsync(install[1]);
    }

    public ValueTask DisposeAsync()
    {
        _keeper.Dispose();
        return ValueTask.CompletedTask;
    }

    /// <summary>Of what a commit of the checkout would hold now, so that a change is tested before it is committed.</summary>
    private static Task<string> CloneAsync(Stranger stranger)
    {
        (stranger.Variables["CHECKOUT"], stranger.Variables["ORIGIN"]) = (Checkout.Root, stranger.Aside("origin.git"));

        // This only saves time: the checkout's own build has run the analyzers on the same source.
        stranger.Variables["RunAnalyzers"] = "false";
        return stranger.RunAsync("""
            export GIT_CONFIG_GLOBAL=/dev/null
            git init --quiet --bare "$ORIGIN"
            snapshot() { git -C "$CHECKOUT" --git-dir "$ORIGIN" --work-tree . -c user.name=test -c user.email=test "$@"; }
            snapshot add --all
            snapshot commit --quiet --message snapshot
            git clone --quiet "file://$ORIGIN" .
            """);
    }
}

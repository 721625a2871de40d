using System.Diagnostics;

namespace Tossup.Wire.Tests.Clients;

/// <summary>A program of the checkout, running against a test's exchange.</summary>
internal sealed class ClientProgram : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _errors;

    public ClientProgram(TestExchange exchange, string interpreter, params string[] arguments)
    {
        var start = new ProcessStartInfo(interpreter, arguments)
        {
            WorkingDirectory = Checkout.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TOSSUP_HOME"] = exchange.Home },
        };
        string[] names = [.. start.Environment.Keys];
        foreach (string proxy in names.Where(name => name.EndsWith("proxy", StringComparison.OrdinalIgnoreCase)))
        {
            start.Environment.Remove(proxy);
        }

        _process = Process.Start(start)!;
        _errors = _process.StandardError.ReadToEndAsync();
    }

    public static ClientProgram Node(TestExchange exchange, string script, params string[] arguments)
    {
        Checkout.Needs(Directory.Exists(Checkout.PathOf("node_modules/tsx")), "The npm clients are missing: run `npm ci`.");
        return new ClientProgram(exchange, "node", ["--import", "tsx", script, .. arguments]);
    }

    public static ClientProgram Python(TestExchange exchange, string script)
    {
        // Debian installs the package for its own Python, which need not be the first on the path.
        string? python = Array.Find(["python3", "/usr/bin/python3"], HasCryptography);
        Checkout.Needs(python is not null, "There is no python3 with the cryptography package.");
        return new ClientProgram(exchange, python!, [script]);
    }

    public async Task<string> ReadLineAsync() =>
        await _process.StandardOutput.ReadLineAsync().WaitAsync(TestExchange.Deadline) ?? throw new IOException(await _errors);

    /// <summary>The rest of its output, once it has ended well.</summary>
    public async Task<string> FinishAsync()
    {
        using (this)
        {
            string output = await _process.StandardOutput.ReadToEndAsync().WaitAsync(3 * TestExchange.Deadline);
            await _process.WaitForExitAsync().WaitAsync(TestExchange.Deadline);
            Assert.True(_process.ExitCode == 0, await _errors);
            return output.ReplaceLineEndings("\n");
        }
    }

    public void Dispose()
    {
        if (!_errors.IsCompleted) _process.Kill();
        _process.Dispose();
    }

    private static bool HasCryptography(string python)
    {
        try
        {
            var start = new ProcessStartInfo(python, ["-c", "import cryptography"]) { RedirectStandardError = true };
            using Process probe = Process.Start(start)!;
            probe.WaitForExit();
            return probe.ExitCode == 0;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }
}

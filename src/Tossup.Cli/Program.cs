using Tossup.Cli;

// Windows would write to a file or a pipe in the console's code page, which cannot spell every name and is not JSON's.
TextWriter output = OperatingSystem.IsWindows() && Console.IsOutputRedirected
    ? TextWriter.Synchronized(new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true })
    : Console.Out;

return await Commands.RunAsync(args, Environment.GetEnvironmentVariable, output, Console.Error);

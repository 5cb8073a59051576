using System.Collections;

namespace CloneBench.Cli.Warm;

/// <summary>What the helper sends back. Text follows the first two, and an exit code the third.</summary>
internal enum WarmReply : byte
{
    Output,
    Error,
    Exit,

    /// <summary>Nothing was run, and the caller should run the command itself.</summary>
    Declined,
}

/// <summary>
/// A command as its caller would have run it. It is not JSON, whose start-up would cost each call a tenth of a second.
/// </summary>
internal sealed record WarmRequest(string[] Arguments, string Folder, Dictionary<string, string> Variables)
{
    public static WarmRequest OfThisProcess(string[] arguments)
    {
        Dictionary<string, string> variables = [];
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
            variables[(string)variable.Key] = (string?)variable.Value ?? "";
        return new WarmRequest(arguments, Environment.CurrentDirectory, variables);
    }

    public static WarmRequest Read(BinaryReader reader)
    {
        var arguments = new string[reader.ReadInt32()];
        for (var i = 0; i < arguments.Length; i++)
            arguments[i] = reader.ReadString();
        var request = new WarmRequest(arguments, reader.ReadString(), []);
        for (var left = reader.ReadInt32(); left > 0; left--)
            request.Variables.Add(reader.ReadString(), reader.ReadString());
        return request;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Arguments.Length);
        foreach (var argument in Arguments)
            writer.Write(argument);
        writer.Write(Folder);
        writer.Write(Variables.Count);
        foreach (var (name, value) in Variables)
        {
            writer.Write(name);
            writer.Write(value);
        }
    }

    /// <summary>Gives this process the caller's folder and variables.</summary>
    public void Adopt()
    {
        Environment.CurrentDirectory = Folder;
        foreach (var name in OfThisProcess([]).Variables.Keys.Except(Variables.Keys))
            Environment.SetEnvironmentVariable(name, null);
        foreach (var (name, value) in Variables)
            Environment.SetEnvironmentVariable(name, value);
    }
}

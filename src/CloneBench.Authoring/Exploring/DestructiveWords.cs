using System.Text.RegularExpressions;

namespace CloneBench.Authoring.Exploring;

/// <summary>Knows the words for logging out and for deleting, in a control's name and markup or in an address.</summary>
internal static partial class DestructiveWords
{
    /// <summary>JavaScript reads this pattern too.</summary>
    public const string Pattern =
        "(?<![a-z])((log|sign)( me)?[ _-]?(out|off)"
        + "|delete|remove|destroy|erase|trash|purge|wipe|discard|revoke|deactivate|unsubscribe"
        + "|terminate|uninstall|clear all|end session|(close|cancel)[ _-]((my|your|this) )?(account|subscription|order)"
        + "|abmelden|ausloggen|löschen|entfernen|déconnexion|déconnecter|supprimer|cerrar sesión"
        + "|eliminar|borrar|excluir|elimina"
        + "|uitloggen|verwijderen)(?![a-z])|выйти|удалить|ログアウト|削除|退出登录|删除|로그아웃|삭제|🗑";

    public static bool AreIn(string words) => Words().IsMatch(CamelHump().Replace(words, " "));

    public static bool AreIn(Uri url) => AreIn(Uri.UnescapeDataString(url.PathAndQuery + url.Fragment));

    /// <summary>Whether a POST stands for a DELETE, as a form's or a GraphQL mutation's may.</summary>
    public static bool AreInBody(string? body) =>
        body is not null && Disguised().Match(body) is { Success: true } verb && AreIn(verb.Groups[1].Value);

    [GeneratedRegex(Pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Words();

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex CamelHump();

    [GeneratedRegex(@"\b(?:_method|_?action|intent|mutation)\W{1,8}(\w+)")]
    private static partial Regex Disguised();
}

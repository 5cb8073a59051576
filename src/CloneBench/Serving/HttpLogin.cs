namespace CloneBench.Serving;

/// <summary>
/// The <c>user:password@</c> of an address. It is kept apart, because a page that is opened with it cannot fetch a relative
/// address, and because the address goes into recordings and reports.
/// </summary>
/// <param name="Origin">The only origin that is told.</param>
/// <param name="User">The name.</param>
/// <param name="Password">May be empty.</param>
internal sealed record HttpLogin(string Origin, string User, string Password)
{
    /// <summary>Null if the address has none.</summary>
    public static HttpLogin? In(Uri url)
    {
        if (url.UserInfo.Length == 0)
            return null;
        var parts = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return new HttpLogin($"{url.Scheme}://{url.Authority}", parts[0], parts.ElementAtOrDefault(1) ?? "");
    }

    public static Uri RemoveFrom(Uri url) =>
        url.UserInfo.Length == 0 ? url : new UriBuilder(url) { UserName = "", Password = "" }.Uri;

    public override string ToString() => $"{User} at {Origin}";
}

using Bakery;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddRazorPages();
builder.Services.AddSingleton(new Menu([new("Rye loaf", 4.20m), new("Poppy seed roll", 0.90m), new("Plum tart", 3.10m)]));

var app = builder.Build();
app.UseStaticFiles();
app.MapRazorPages();
app.Run();

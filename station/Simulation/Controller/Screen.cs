namespace Station.Simulation;

/// <summary>Chooses the picture from the settings: the curtain over all, else the frozen frame, else the source.</summary>
internal sealed class Screen(IReadOnlyDictionary<byte, byte[]> settings)
{
    public const byte SplashSource = 2;
    private const byte PatternSource = 1;
    private const byte FpgaPatternSource = 0;

    private Scene frame;
    private SplashPicture? splash;

    public Scene Shown => HasCurtain ? Scene.Curtain(settings[Setting.Curtain][0]) : frame;

    public bool HasCurtain => (settings[Setting.Curtain][0] & 1) != 0;

    public bool SourceIsSplash => settings[Setting.Source][0] == SplashSource;

    /// <summary>Takes a picture that 35h has loaded. It lasts until the source changes.</summary>
    public void Load(SplashPicture picture) => splash = picture;

    /// <summary>Follows a change of settings. Nothing is plugged into the video input, so that is black.</summary>
    public void Refresh()
    {
        splash = SourceIsSplash ? splash : null;
        if (settings[Setting.Freeze][0] == 0)
        {
            frame = settings[Setting.Source][0] switch
            {
                PatternSource => Scene.TestPattern(settings[Setting.TestPattern]),
                SplashSource => new Scene(default, splash),
                _ when settings[Setting.FpgaSource][0] == FpgaPatternSource => Scene.FpgaPattern(settings[Setting.FpgaPattern]),
                _ => default,
            };
        }
    }
}

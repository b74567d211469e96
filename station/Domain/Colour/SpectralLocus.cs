namespace Station.Domain;

/// <summary>The colours of single wavelengths, coarsely, for outlining plots. Computed from the CIE 1931 2° observer.</summary>
internal static class SpectralLocus
{
    public static IReadOnlyList<(int Nanometres, Chromaticity Colour)> Points { get; } =
    [
        (400, new(0.1733, 0.0048)), (450, new(0.1566, 0.0177)), (460, new(0.1440, 0.0297)), (470, new(0.1241, 0.0578)),
        (475, new(0.1096, 0.0868)), (480, new(0.0913, 0.1327)), (485, new(0.0687, 0.2007)), (490, new(0.0454, 0.2950)),
        (495, new(0.0235, 0.4127)), (500, new(0.0082, 0.5384)), (505, new(0.0039, 0.6548)), (510, new(0.0139, 0.7502)),
        (515, new(0.0389, 0.8120)), (520, new(0.0743, 0.8338)), (525, new(0.1142, 0.8262)), (530, new(0.1547, 0.8059)),
        (540, new(0.2296, 0.7543)), (550, new(0.3016, 0.6923)), (560, new(0.3731, 0.6245)), (580, new(0.5125, 0.4866)),
        (600, new(0.6270, 0.3725)), (620, new(0.6915, 0.3083)), (640, new(0.7190, 0.2809)), (700, new(0.7347, 0.2653)),
    ];
}

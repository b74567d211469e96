using System.Xml.Linq;

namespace Station.Reports;

/// <summary>Finds elements by their local names, which every version of ATML shares. What is absent is null all the way down.</summary>
internal static class AtmlElements
{
    public static IEnumerable<XElement> Children(this XElement? element, string name) =>
        element?.Elements().Where(child => child.Name.LocalName == name) ?? [];

    public static XElement? Child(this XElement? element, params string[] path) =>
        path.Aggregate(element, (parent, name) => parent.Children(name).FirstOrDefault());

    /// <summary>The first of this name at any depth.</summary>
    public static XElement? Below(this XElement? element, string name) =>
        element?.Descendants().FirstOrDefault(each => each.Name.LocalName == name);

    /// <summary>An attribute's text, unless it is empty.</summary>
    public static string? Text(this XElement? element, string attribute) =>
        element?.Attributes().FirstOrDefault(each => each.Name.LocalName == attribute)?.Value is { Length: > 0 } text ? text : null;

    public static long Line(this XElement element) => element.Annotation<Place>()!.Line;

    /// <summary>Where Station keeps an element's <see cref="Extras"/>.</summary>
    public static XElement? OwnPart(this XElement element) => element.Child("Extension")?.Element(AtmlWriter.ExtrasName);

    public static T? Own<T>(this XElement element) where T : class => Extras.Read<T>(element.OwnPart()?.Value);

    /// <summary>Where in its file an element begins.</summary>
    public sealed record Place(long Line);
}

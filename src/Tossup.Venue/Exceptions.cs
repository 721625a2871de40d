namespace Tossup.Venue;

/// <summary>The venue has stopped or failed. A request that was under way may or may not have been stored.</summary>
public sealed class VenueUnavailableException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A data folder cannot be used as it is. The message names the place, and says what to do.</summary>
public sealed class DataFolderException(string message, Exception? cause = null) : Exception(message, cause);

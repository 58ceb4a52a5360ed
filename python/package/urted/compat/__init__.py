"""Stand-ins for the packages apted and zss, which compute the rooted distance."""

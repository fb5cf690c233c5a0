"""The lesson view (in web/), its data, and the static pages of `lcsviz course`."""

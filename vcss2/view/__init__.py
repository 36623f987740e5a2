"""Pictures.

`scenes` says what a picture shows, `layout` where things stand, and `svg` paints them. `pictures`
and `stepper` put these together. `plots` draws on matplotlib axes instead.

Plain Python: edit it here.
"""

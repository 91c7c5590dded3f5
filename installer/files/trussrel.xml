<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-trussrel">
    <comment>TrussRel project</comment>
    <sub-class-of type="application/json"/>
    <icon name="trussrel"/>
    <glob pattern="*.trussrel"/>
  </mime-type>
</mime-info>

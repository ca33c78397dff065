<CityModel><Envelope srsName="urn:ogc:def:crs:EPSG::25832"/><cityObjectMember><b:Building>
<gen:doubleAttribute name="h"><gen:value>4</gen:value></gen:doubleAttribute>
<b:lod0FootPrint><exterior><LinearRing><posList srsDimension="2">0 0 9 0 9 9</posList></LinearRing></exterior>
<interior><LinearRing><pos>5 1 0</pos><pos>8 1 0</pos><pos>8 4 0</pos></LinearRing></interior></b:lod0FootPrint>
<b:BuildingPart><b:measuredHeight uom="m">5</b:measuredHeight><b:BuildingInstallation><b:lod2Geometry>
<LinearRing><coordinates>0,0,5 9,0,5 9,9,6</coordinates></LinearRing></b:lod2Geometry></b:BuildingInstallation></b:BuildingPart>
</b:Building></cityObjectMember><cityObjectMember><Bridge/></cityObjectMember></CityModel>

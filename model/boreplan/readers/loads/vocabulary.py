"""The words of load headers, by their sense.

A word that is missing here costs a warning; a wrong one can cost a design. So a word that may change
what a column is (solar, boiler, loss, condenser) stays out. Phrases are joined by hyphens, compounds and
plurals in -s, -e, -n, -en and -es are found from their parts, and a word may have several senses.
Each list runs from English, German, Dutch and French to the Nordic languages, Spanish, Italian and Polish.
"""

SENSES = {
    # What the heat is for.
    "heating": """
        heating heater htg qh qheat sh reheat preheat reheating preheating
        heiz heizung heizen hzg beheizung erwärmung erhitzer heizkörper verwarming verwarmen cv chauffage
        chauff chaud uppvärmning oppvarming opvarmning lämmitys lämmityksen calefacción riscaldamento
        ogrzewanie ogrzewania aquecimento""",
    "cooling": """
        cooling cool cooler clg qc qcool chilled chiller cold air-conditioning
        kühl kühlung kühlen kühler kälte koel koeling koelen koude froid frigorifique refroidissement
        rafraîchissement clim climatisation kyla kyl kylning kjøling kjøle køling køle jäähdytys jäähdytyksen
        refrigeración frío raffrescamento raffreddamento chłodzenie chłodzenia chłód arrefecimento""",
    "hot_water": """
        hot-water water-heating water-heater water-systems dhw qdhw shw swh sww tww bww ww qww ecs
        warmwasser trinkwasser brauchwasser warm-water tapwater eau-chaude sanitair sanitaire sanitary
        varmvatten tappvarmvatten varmtvann tappevann varmt-vand brugsvand käyttövesi lämmin-käyttövesi
        acs agua-caliente acqua-calda sanitaria cwu ciepła-woda""",
    "heat": """
        heat wärme warmte chaleur värme lämpö lämmön calor calore ciepło ciepła""",
    "thermal": """
        thermal therm th rejection rejected thermisch entzug thermique calorifique térmica termico""",
    # Which way it goes, and where.
    "extraction": """
        extraction extracted extract entzug entzogen entnahme onttrekking onttrokken extractie soutirage
        soutiré prélèvement prélevé extraite""",
    "injection": """
        injection injected inject rejection rejected reject eintrag einspeisung einspeise injektion injectie
        injecté rejet rejeté""",
    "feed": "einspeisung einspeise soutirage",  # more often said of a grid than of the ground
    "ground": """
        ground soil earth bore borehole borefield geothermal ghe ghx bhe glhe source-side
        erd erdreich erdsonde sonde untergrund boden geothermie bodem bron sol sous-sol forage géothermique
        mark berg borrhål brønn jord terreno suelo grunt""",
    "building": """
        building bldg house dwelling useful load-side gebäude haus nutz gebouw woning huis bâtiment immeuble
        maison utile byggnad byggnadens bygning bygningens bygg hus fastighet rakennus rakennuksen edificio
        vivienda budynek budynku""",
    "room": "zone room space indoor raum räume zimmer ruimte pièce local locaux rum rom zona",
    "network": "grid network netz netwerk warmtenet koudenet réseau nät nett red rete sieć",
    "from": "from out aus vom uit depuis",
    "to": "to into ins zum naar vers",
    # What tells the parts of one load apart.
    "part": """
        building bldg house dwelling zone room space block wing floor ground-floor storey story level
        basement attic roof tower annex extension unit apartment flat tenant office school hall shop store
        retail hotel hospital lab laboratory library gym pool kitchen canteen restaurant warehouse workshop
        factory server data-centre data-center residential commercial pump-house pump-room core perimeter
        north south east west ne nw se sw upper lower main front rear left right first second third phase
        circuit radiator baseboard underfloor ceiling ventilation vent ahu air supply-air coil fan-coil fcu
        fan-heater equipment lighting process mechanical sensible latent active passive free circulation
        reheat preheat reheating preheating
        gebäude haus raum räume bau bauteil altbau neubau anbau trakt flügel geschoss erdgeschoss
        obergeschoss etage eg og ug dg keller wohnung wohnen büro schule kita halle turnhalle gewerbe küche
        labor werkstatt schwimmbad nord süd ost kreis heizkörper fussboden fbh decke lüftung luft rlt prozess
        sensibel aktiv passiv frei zirkulation
        gebouw woning huis ruimte blok vleugel verdieping kantoor winkel zwembad noord zuid oost vloer
        ventilatie lucht lbk actief actieve passief passieve
        bâtiment immeuble maison aile logement bureau bureaux école salle atelier commerce piscine sud est
        ouest plancher radiateur cta actif passif bouclage
        byggnad bygning bygg hus rum rom kontor skola rakennus edificio vivienda zona budynek""",
    # What tells two versions of one load apart.
    "version": """
        scenario variant version case option alternative run year baseline base-case reference proposed
        current future today planned forecast predicted actual measured metered simulated sim calculated
        modelled modeled design typical extreme tmy try before after retrofit renovated raw corrected
        adjusted normalised normalized
        szenario fall jahr ist soll prognose gemessen messung simuliert simulation berechnet saniert
        unsaniert vorher nachher referenz jaar gemeten berekend gesimuleerd huidig toekomst
        année mesuré simulé calculé avant après actuel futur""",
    "age": "old new existing alt neu bestand oud oude nieuw nieuwe bestaand ancien nouveau neuf existant",
    "supply": """
        supply supplied delivered delivery output production produced generation generated provided met
        erzeugung lieferung geliefert versorgung bereitstellung deckung levering geleverd productie opwekking
        fourni fourniture livré""",
    "load": """
        load demand need requirement required duty last lasten bedarf vraag behoefte belasting besoin charge
        demande behov tarve kuorma demanda carga fabbisogno carico zapotrzebowanie obciążenie""",
    "peak": """
        peak max maximum maximal spitze spitzen höchst piek pointe topp spids huippu pico punta picco
        szczyt""",
    "mean": """
        mean average avg base-load mittel mittlere grundlast gemiddeld basislast moyen moyenne medel media""",
    # Things that are no load on the ground, whatever else the header says.
    "foreign": """
        pv photovoltaic battery inverter export exported feed-in fan pump compressor cooling-tower
        dry-cooler unmet not-met uncovered unserved deficit shortfall saving saved
        photovoltaik batterie wechselrichter ventilator lüfter gebläse pumpe verdichter kompressor kühlturm
        rückkühler rückkühlwerk ungedeckt nicht-gedeckt defizit einsparung
        zonnepanelen batterij netinjectie teruglevering pomp koeltoren ongedekt tekort
        photovoltaïque ventilateur pompe compresseur tour-de-refroidissement aérorefroidisseur
        non-couvert non-satisfait solcell solel fläkt vifte kyltorn fotovoltaica fotovoltaico ventilador
        bomba ventilatore pompa wentylator""",
    # A building's own heat, which it may have to be cooled of.
    "gain": """
        lighting light plug appliance equipment people occupant removed removal beleuchtung licht geräte
        abfuhr abgeführt verlichting afvoer éclairage évacuée""",
    "aside": """
        with without incl including excl excluding except mit ohne inkl exkl zonder inclusief exclusief avec
        sans hors""",
    "fuel": """
        electricity electric-power electrical-power electric-energy electrical-energy electric-consumption
        electrical-consumption electric-input electrical-input el elec fuel gas natural-gas propane
        strom elektrizität elektrische-leistung elektrische-energie erdgas elektriciteit stroom aardgas
        elektrisch-vermogen électricité puissance-électrique consommation-électrique gaz""",
    "electric": "electric electrical elektrisch électrique",
    "quantity": """
        t temp temperature drybulb wetbulb bulb setpoint degree runtime run-time flow flowrate mdot m-dot
        humidity pressure price cost cop scop eer seer ewt lwt eft wind mode status signal fraction ratio
        efficiency area volume speed irradiance occupancy illuminance percent
        temperatur vorlauf rücklauf sollwert massenstrom volumenstrom durchfluss feuchte druck preis kosten
        fläche temperatuur debiet vochtigheid druk prijs oppervlakte débit humidité pression prix surface
        temperatura lämpötila tryck trykk paine presión pressione ciśnienie flöde caudal portata przepływ""",
    "heat_pump": """
        heat-pump hp gshp wshp wärmepumpe wp warmtepomp pompe-à-chaleur pac värmepump varmepumpe lämpöpumppu
        bomba-de-calor pompa-di-calore pompa-ciepła""",
    "total": "total totaal totalt sum summe gesamt som somme overall",
    "whole": "district facility fern nah stads urbain fjärr fjern",  # a meter for all uses
    "neutral": """
        q p qdot dot power energy rate heat-flow consumption use usage hourly monthly value
        profile net system plant hvac loop side source exchanger transfer water domestic service district
        central ideal facility site field positive negative means hour month
        grund leistung energie verbrauch menge gang lastgang profil wert stunde stündlich monat monatlich
        netto anlage klima wasser trink brauch bereitung fern nah feld quelle seite wärmestrom positiv negativ
        vermogen verbruik gebruik uur maand profiel warm stads veld positief negatief
        puissance consommation horaire mensuel mensuelle eau urbain champ positif négatif
        effekt energi fjärr fjern användning forbruk forbrug teho energia kulutus potencia consumo potenza
        moc użytkowa""",
    # These never stand inside a compound.
    "grammar": """
        the of for and in at by per is as from out to into der die das dem den des für und im von aus vom ins
        zum het van voor en uit naar de du la le les pour et au dans par depuis vers för och til og del di
        della na do""",
}

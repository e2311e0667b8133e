<?xml version="1.0" encoding="UTF-8"?>
<!-- A four-layer temperature sensor: negative planes with thermals, parts on both sides, slots and test points. -->
<IPC-2581 revision="C" xmlns="http://webstds.ipc.org/2581">
  <Content roleRef="Owner">
    <FunctionMode mode="USERDEF"/>
    <StepRef name="sensor"/>
    <DictionaryLineDesc units="MILLIMETER">
      <EntryLineDesc id="SIGNAL"><LineDesc lineWidth="0.25" lineEnd="ROUND"/></EntryLineDesc>
      <EntryLineDesc id="SUPPLY"><LineDesc lineWidth="0.5" lineEnd="ROUND"/></EntryLineDesc>
      <EntryLineDesc id="LEGEND"><LineDesc lineWidth="0.16" lineEnd="ROUND"/></EntryLineDesc>
      <EntryLineDesc id="PULLBACK"><LineDesc lineWidth="1" lineEnd="ROUND"/></EntryLineDesc>
      <EntryLineDesc id="SLOT_CLEARANCE"><LineDesc lineWidth="2.5" lineEnd="ROUND"/></EntryLineDesc>
    </DictionaryLineDesc>
    <DictionaryFont units="MILLIMETER">
      <EntryFont id="STICK">
        <FontDefEmbedded name="Stick">
          <LineDesc lineWidth="1" lineEnd="ROUND"/>
          <Glyph charCode="41" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="0"/><PolyStepSegment x="0" y="4"/><PolyStepSegment x="2" y="6"/><PolyStepSegment x="4" y="4"/><PolyStepSegment x="4" y="0"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline><Polyline><PolyBegin x="0" y="2"/><PolyStepSegment x="4" y="2"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="42" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="0"/><PolyStepSegment x="0" y="6"/><PolyStepSegment x="3" y="6"/><PolyStepSegment x="4" y="5"/><PolyStepSegment x="4" y="4"/><PolyStepSegment x="3" y="3"/><PolyStepSegment x="0" y="3"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline><Polyline><PolyBegin x="3" y="3"/><PolyStepSegment x="4" y="2"/><PolyStepSegment x="4" y="1"/><PolyStepSegment x="3" y="0"/><PolyStepSegment x="0" y="0"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="43" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="4" y="1"/><PolyStepSegment x="3" y="0"/><PolyStepSegment x="1" y="0"/><PolyStepSegment x="0" y="1"/><PolyStepSegment x="0" y="5"/><PolyStepSegment x="1" y="6"/><PolyStepSegment x="3" y="6"/><PolyStepSegment x="4" y="5"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="44" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="0"/><PolyStepSegment x="0" y="6"/><PolyStepSegment x="2" y="6"/><PolyStepSegment x="4" y="4"/><PolyStepSegment x="4" y="2"/><PolyStepSegment x="2" y="0"/><PolyStepSegment x="0" y="0"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="45" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="4" y="0"/><PolyStepSegment x="0" y="0"/><PolyStepSegment x="0" y="6"/><PolyStepSegment x="4" y="6"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline><Polyline><PolyBegin x="0" y="3"/><PolyStepSegment x="3" y="3"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="46" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="0"/><PolyStepSegment x="0" y="6"/><PolyStepSegment x="4" y="6"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline><Polyline><PolyBegin x="0" y="3"/><PolyStepSegment x="3" y="3"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="47" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="4" y="5"/><PolyStepSegment x="3" y="6"/><PolyStepSegment x="1" y="6"/><PolyStepSegment x="0" y="5"/><PolyStepSegment x="0" y="1"/><PolyStepSegment x="1" y="0"/><PolyStepSegment x="3" y="0"/><PolyStepSegment x="4" y="1"/><PolyStepSegment x="4" y="3"/><PolyStepSegment x="2" y="3"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="4A" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="1"/><PolyStepSegment x="1" y="0"/><PolyStepSegment x="2" y="0"/><PolyStepSegment x="3" y="1"/><PolyStepSegment x="3" y="6"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="4E" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="0"/><PolyStepSegment x="0" y="6"/><PolyStepSegment x="4" y="0"/><PolyStepSegment x="4" y="6"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="4F" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="1" y="0"/><PolyStepSegment x="0" y="1"/><PolyStepSegment x="0" y="5"/><PolyStepSegment x="1" y="6"/><PolyStepSegment x="3" y="6"/><PolyStepSegment x="4" y="5"/><PolyStepSegment x="4" y="1"/><PolyStepSegment x="3" y="0"/><PolyStepSegment x="1" y="0"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="50" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="0"/><PolyStepSegment x="0" y="6"/><PolyStepSegment x="3" y="6"/><PolyStepSegment x="4" y="5"/><PolyStepSegment x="4" y="4"/><PolyStepSegment x="3" y="3"/><PolyStepSegment x="0" y="3"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="52" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="0"/><PolyStepSegment x="0" y="6"/><PolyStepSegment x="3" y="6"/><PolyStepSegment x="4" y="5"/><PolyStepSegment x="4" y="4"/><PolyStepSegment x="3" y="3"/><PolyStepSegment x="0" y="3"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline><Polyline><PolyBegin x="2" y="3"/><PolyStepSegment x="4" y="0"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="53" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="1"/><PolyStepSegment x="1" y="0"/><PolyStepSegment x="3" y="0"/><PolyStepSegment x="4" y="1"/><PolyStepSegment x="4" y="2"/><PolyStepSegment x="3" y="3"/><PolyStepSegment x="1" y="3"/><PolyStepSegment x="0" y="4"/><PolyStepSegment x="0" y="5"/><PolyStepSegment x="1" y="6"/><PolyStepSegment x="3" y="6"/><PolyStepSegment x="4" y="5"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="54" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="2" y="0"/><PolyStepSegment x="2" y="6"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline><Polyline><PolyBegin x="0" y="6"/><PolyStepSegment x="4" y="6"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="55" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="6"/><PolyStepSegment x="0" y="1"/><PolyStepSegment x="1" y="0"/><PolyStepSegment x="3" y="0"/><PolyStepSegment x="4" y="1"/><PolyStepSegment x="4" y="6"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="31" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="1" y="5"/><PolyStepSegment x="2" y="6"/><PolyStepSegment x="2" y="0"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline><Polyline><PolyBegin x="1" y="0"/><PolyStepSegment x="3" y="0"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="32" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="5"/><PolyStepSegment x="1" y="6"/><PolyStepSegment x="3" y="6"/><PolyStepSegment x="4" y="5"/><PolyStepSegment x="4" y="4"/><PolyStepSegment x="0" y="0"/><PolyStepSegment x="4" y="0"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="33" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="5"/><PolyStepSegment x="1" y="6"/><PolyStepSegment x="3" y="6"/><PolyStepSegment x="4" y="5"/><PolyStepSegment x="4" y="4"/><PolyStepSegment x="3" y="3"/><PolyStepSegment x="2" y="3"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline><Polyline><PolyBegin x="3" y="3"/><PolyStepSegment x="4" y="2"/><PolyStepSegment x="4" y="1"/><PolyStepSegment x="3" y="0"/><PolyStepSegment x="1" y="0"/><PolyStepSegment x="0" y="1"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="34" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="3" y="0"/><PolyStepSegment x="3" y="6"/><PolyStepSegment x="0" y="2"/><PolyStepSegment x="4" y="2"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="35" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="4" y="6"/><PolyStepSegment x="0" y="6"/><PolyStepSegment x="0" y="4"/><PolyStepSegment x="3" y="4"/><PolyStepSegment x="4" y="3"/><PolyStepSegment x="4" y="1"/><PolyStepSegment x="3" y="0"/><PolyStepSegment x="1" y="0"/><PolyStepSegment x="0" y="1"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="36" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="3" y="6"/><PolyStepSegment x="1" y="6"/><PolyStepSegment x="0" y="5"/><PolyStepSegment x="0" y="1"/><PolyStepSegment x="1" y="0"/><PolyStepSegment x="3" y="0"/><PolyStepSegment x="4" y="1"/><PolyStepSegment x="4" y="2"/><PolyStepSegment x="3" y="3"/><PolyStepSegment x="0" y="3"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="37" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="0" y="6"/><PolyStepSegment x="4" y="6"/><PolyStepSegment x="1" y="0"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
          <Glyph charCode="38" lowerLeftX="-1" lowerLeftY="-0.5" upperRightX="5" upperRightY="6.5"><Polyline><PolyBegin x="1" y="3"/><PolyStepSegment x="0" y="4"/><PolyStepSegment x="0" y="5"/><PolyStepSegment x="1" y="6"/><PolyStepSegment x="3" y="6"/><PolyStepSegment x="4" y="5"/><PolyStepSegment x="4" y="4"/><PolyStepSegment x="3" y="3"/><PolyStepSegment x="1" y="3"/><PolyStepSegment x="0" y="2"/><PolyStepSegment x="0" y="1"/><PolyStepSegment x="1" y="0"/><PolyStepSegment x="3" y="0"/><PolyStepSegment x="4" y="1"/><PolyStepSegment x="4" y="2"/><PolyStepSegment x="3" y="3"/><LineDesc lineWidth="1" lineEnd="ROUND"/></Polyline></Glyph>
        </FontDefEmbedded>
      </EntryFont>
    </DictionaryFont>
    <DictionaryStandard units="MILLIMETER">
      <EntryStandard id="ROUND_0.6"><Circle diameter="0.6"/></EntryStandard>
      <EntryStandard id="ROUND_1.0"><Circle diameter="1"/></EntryStandard>
      <EntryStandard id="ROUND_1.5"><Circle diameter="1.5"/></EntryStandard>
      <EntryStandard id="ROUND_1.7"><Circle diameter="1.7"/></EntryStandard>
      <EntryStandard id="ROUND_1.8"><Circle diameter="1.8"/></EntryStandard>
      <EntryStandard id="ROUND_2.0"><Circle diameter="2"/></EntryStandard>
      <EntryStandard id="ROUND_4.4"><Circle diameter="4.4"/></EntryStandard>
      <EntryStandard id="SQUARE_1.7"><RectCenter width="1.7" height="1.7"/></EntryStandard>
      <EntryStandard id="SQUARE_1.8"><RectCenter width="1.8" height="1.8"/></EntryStandard>
      <EntryStandard id="THERMAL"><Thermal shape="ROUND" outerDiameter="2.4" innerDiameter="1.7" spokeCount="4" spokeWidth="0.4" spokeStartAngle="45"/></EntryStandard>
      <EntryStandard id="TAB"><Oval width="1.7" height="3"/></EntryStandard>
      <EntryStandard id="TAB_MASK"><Oval width="1.8" height="3.1"/></EntryStandard>
      <EntryStandard id="TAB_ANTIPAD"><Oval width="2.3" height="3.6"/></EntryStandard>
      <EntryStandard id="CHIP_0603"><RectRound width="0.8" height="0.95" radius="0.15" upperRight="true" upperLeft="true" lowerRight="true" lowerLeft="true"/></EntryStandard>
      <EntryStandard id="CHIP_0603_MASK"><RectRound width="0.9" height="1.05" radius="0.2" upperRight="true" upperLeft="true" lowerRight="true" lowerLeft="true"/></EntryStandard>
      <EntryStandard id="CHIP_0805"><RectRound width="1" height="1.45" radius="0.15" upperRight="true" upperLeft="true" lowerRight="true" lowerLeft="true"/></EntryStandard>
      <EntryStandard id="CHIP_0805_MASK"><RectRound width="1.1" height="1.55" radius="0.2" upperRight="true" upperLeft="true" lowerRight="true" lowerLeft="true"/></EntryStandard>
      <EntryStandard id="SOIC"><RectRound width="1.55" height="0.6" radius="0.15" upperRight="true" upperLeft="true" lowerRight="true" lowerLeft="true"/></EntryStandard>
      <EntryStandard id="SOIC_MASK"><RectRound width="1.65" height="0.7" radius="0.2" upperRight="true" upperLeft="true" lowerRight="true" lowerLeft="true"/></EntryStandard>
      <EntryStandard id="SOT"><RectRound width="0.6" height="1.1" radius="0.15" upperRight="true" upperLeft="true" lowerRight="true" lowerLeft="true"/></EntryStandard>
      <EntryStandard id="SOT_MASK"><RectRound width="0.7" height="1.2" radius="0.2" upperRight="true" upperLeft="true" lowerRight="true" lowerLeft="true"/></EntryStandard>
      <EntryStandard id="SOT6"><RectRound width="1.1" height="0.6" radius="0.15" upperRight="true" upperLeft="true" lowerRight="true" lowerLeft="true"/></EntryStandard>
      <EntryStandard id="SOT6_MASK"><RectRound width="1.2" height="0.7" radius="0.2" upperRight="true" upperLeft="true" lowerRight="true" lowerLeft="true"/></EntryStandard>
    </DictionaryStandard>
  </Content>
  <LogisticHeader>
    <Role id="Owner" roleFunction="SENDER"/>
    <Enterprise id="Example" name="Example Parts" code="NONE"/>
    <Person name="Owner" enterpriseRef="Example" roleRef="Owner"/>
  </LogisticHeader>
  <HistoryRecord number="1" origination="2026-12-01T00:00:00Z" software="none" lastChange="2026-12-01T00:00:00Z">
    <FileRevision fileRevisionId="1" comment="An example for fabgen"><SoftwarePackage name="none" revision="1" vendor="none"><Certification certificationStatus="SELFTEST"/></SoftwarePackage></FileRevision>
  </HistoryRecord>
  <Bom name="sensor-bom">
    <BomHeader assembly="sensor" revision="A"><StepRef name="sensor"/></BomHeader>
    <BomItem OEMDesignNumberRef="HEADER-1x4_I2C" quantity="1" category="ELECTRICAL">
      <RefDes name="J1" packageRef="HEADER-1x4" populate="true" layerRef="TOP"/>
      <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="I2C"/></Characteristics>
    </BomItem>
    <BomItem OEMDesignNumberRef="GROUND-TAB_Tab" quantity="1" category="ELECTRICAL">
      <RefDes name="J2" packageRef="GROUND-TAB" populate="true" layerRef="TOP"/>
      <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="Tab"/></Characteristics>
    </BomItem>
    <BomItem OEMDesignNumberRef="SOIC-8_MCU" quantity="1" category="ELECTRICAL">
      <RefDes name="U1" packageRef="SOIC-8" populate="true" layerRef="TOP"/>
      <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="MCU"/></Characteristics>
    </BomItem>
    <BomItem OEMDesignNumberRef="SOT-23_LDO-3.3V" quantity="1" category="ELECTRICAL">
      <RefDes name="U2" packageRef="SOT-23" populate="true" layerRef="TOP"/>
      <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="LDO-3.3V"/></Characteristics>
    </BomItem>
    <BomItem OEMDesignNumberRef="SOT-23-6_Sensor" quantity="1" category="ELECTRICAL">
      <RefDes name="U3" packageRef="SOT-23-6" populate="true" layerRef="BOTTOM"/>
      <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="Sensor"/></Characteristics>
    </BomItem>
    <BomItem OEMDesignNumberRef="C0805_1uF" quantity="2" category="ELECTRICAL">
      <RefDes name="C1" packageRef="C0805" populate="true" layerRef="TOP"/>
      <RefDes name="C2" packageRef="C0805" populate="true" layerRef="TOP"/>
      <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="1uF"/></Characteristics>
    </BomItem>
    <BomItem OEMDesignNumberRef="C0805_100nF" quantity="1" category="ELECTRICAL">
      <RefDes name="C3" packageRef="C0805" populate="true" layerRef="BOTTOM"/>
      <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="100nF"/></Characteristics>
    </BomItem>
    <BomItem OEMDesignNumberRef="R0603_4.7k" quantity="2" category="ELECTRICAL">
      <RefDes name="R1" packageRef="R0603" populate="true" layerRef="TOP"/>
      <RefDes name="R2" packageRef="R0603" populate="true" layerRef="TOP"/>
      <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="4.7k"/></Characteristics>
    </BomItem>
    <BomItem OEMDesignNumberRef="R0603_330" quantity="1" category="ELECTRICAL">
      <RefDes name="R3" packageRef="R0603" populate="true" layerRef="TOP"/>
      <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="330"/></Characteristics>
    </BomItem>
    <BomItem OEMDesignNumberRef="R0603_10k" quantity="1" category="ELECTRICAL">
      <RefDes name="R4" packageRef="R0603" populate="false" layerRef="TOP"/>
      <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="10k"/></Characteristics>
    </BomItem>
    <BomItem OEMDesignNumberRef="LED0805_Green" quantity="1" category="ELECTRICAL">
      <RefDes name="D1" packageRef="LED0805" populate="true" layerRef="TOP"/>
      <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="Green"/></Characteristics>
    </BomItem>
    <BomItem OEMDesignNumberRef="TESTPOINT-PAD_Test" quantity="8" category="ELECTRICAL">
      <RefDes name="TP1" packageRef="TESTPOINT-PAD" populate="true" layerRef="BOTTOM"/>
      <RefDes name="TP2" packageRef="TESTPOINT-PAD" populate="true" layerRef="BOTTOM"/>
      <RefDes name="TP3" packageRef="TESTPOINT-PAD" populate="true" layerRef="BOTTOM"/>
      <RefDes name="TP4" packageRef="TESTPOINT-PAD" populate="true" layerRef="BOTTOM"/>
      <RefDes name="TP5" packageRef="TESTPOINT-PAD" populate="true" layerRef="BOTTOM"/>
      <RefDes name="TP6" packageRef="TESTPOINT-PAD" populate="true" layerRef="BOTTOM"/>
      <RefDes name="TP7" packageRef="TESTPOINT-PAD" populate="true" layerRef="BOTTOM"/>
      <RefDes name="TP8" packageRef="TESTPOINT-PAD" populate="true" layerRef="BOTTOM"/>
      <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="Test"/></Characteristics>
    </BomItem>
  </Bom>
  <Ecad name="sensor">
    <CadHeader units="MILLIMETER">
      <Spec name="Laminate"><General type="MATERIAL"><Property text="FR-4"/></General><Dielectric type="DIELECTRIC_CONSTANT"><Property value="4.4"/></Dielectric></Spec>
      <Spec name="Finish"><SurfaceFinish type="ENIG-N"/></Spec>
    </CadHeader>
    <CadData>
      <Layer name="SILK_TOP" layerFunction="SILKSCREEN" side="TOP" polarity="POSITIVE"/>
      <Layer name="PASTE_TOP" layerFunction="SOLDERPASTE" side="TOP" polarity="POSITIVE"/>
      <Layer name="MASK_TOP" layerFunction="SOLDERMASK" side="TOP" polarity="POSITIVE"/>
      <Layer name="TOP" layerFunction="SIGNAL" side="TOP" polarity="POSITIVE"/>
      <Layer name="PREPREG_TOP" layerFunction="DIELPREG" side="INTERNAL" polarity="POSITIVE"/>
      <Layer name="GROUND" layerFunction="PLANE" side="INTERNAL" polarity="NEGATIVE"/>
      <Layer name="CORE" layerFunction="DIELCORE" side="INTERNAL" polarity="POSITIVE"/>
      <Layer name="POWER" layerFunction="PLANE" side="INTERNAL" polarity="NEGATIVE"/>
      <Layer name="PREPREG_BOTTOM" layerFunction="DIELPREG" side="INTERNAL" polarity="POSITIVE"/>
      <Layer name="BOTTOM" layerFunction="SIGNAL" side="BOTTOM" polarity="POSITIVE"/>
      <Layer name="MASK_BOTTOM" layerFunction="SOLDERMASK" side="BOTTOM" polarity="POSITIVE"/>
      <Layer name="PASTE_BOTTOM" layerFunction="SOLDERPASTE" side="BOTTOM" polarity="POSITIVE"/>
      <Layer name="SILK_BOTTOM" layerFunction="SILKSCREEN" side="BOTTOM" polarity="POSITIVE"/>
      <Layer name="DRILL" layerFunction="DRILL" side="ALL" polarity="POSITIVE"><Span fromLayer="TOP" toLayer="BOTTOM"/></Layer>
      <Stackup name="Primary" overallThickness="1.6" tolPlus="0.16" tolMinus="0.16" whereMeasured="MASK" stackupStatus="SPECIFIED">
        <StackupGroup name="All" thickness="1.6" tolPlus="0.16" tolMinus="0.16">
          <StackupLayer layerOrGroupRef="MASK_TOP" thickness="0.02" tolPlus="0" tolMinus="0" sequence="1"/>
          <StackupLayer layerOrGroupRef="TOP" thickness="0.035" tolPlus="0" tolMinus="0" sequence="2"/>
          <StackupLayer layerOrGroupRef="PREPREG_TOP" thickness="0.2" tolPlus="0" tolMinus="0" sequence="3"><SpecRef id="Laminate"/></StackupLayer>
          <StackupLayer layerOrGroupRef="GROUND" thickness="0.035" tolPlus="0" tolMinus="0" sequence="4"/>
          <StackupLayer layerOrGroupRef="CORE" thickness="1.02" tolPlus="0" tolMinus="0" sequence="5"><SpecRef id="Laminate"/></StackupLayer>
          <StackupLayer layerOrGroupRef="POWER" thickness="0.035" tolPlus="0" tolMinus="0" sequence="6"/>
          <StackupLayer layerOrGroupRef="PREPREG_BOTTOM" thickness="0.2" tolPlus="0" tolMinus="0" sequence="7"><SpecRef id="Laminate"/></StackupLayer>
          <StackupLayer layerOrGroupRef="BOTTOM" thickness="0.035" tolPlus="0" tolMinus="0" sequence="8"/>
          <StackupLayer layerOrGroupRef="MASK_BOTTOM" thickness="0.02" tolPlus="0" tolMinus="0" sequence="9"/>
        </StackupGroup>
      </Stackup>
      <Step name="sensor" type="BOARD">
        <Datum x="0" y="0"/>
        <Profile><Polygon><PolyBegin x="3" y="0"/><PolyStepSegment x="47" y="0"/><PolyStepCurve x="50" y="3" centerX="47" centerY="3" clockwise="false"/><PolyStepSegment x="50" y="31"/><PolyStepCurve x="47" y="34" centerX="47" centerY="31" clockwise="false"/><PolyStepSegment x="3" y="34"/><PolyStepCurve x="0" y="31" centerX="3" centerY="31" clockwise="false"/><PolyStepSegment x="0" y="3"/><PolyStepCurve x="3" y="0" centerX="3" centerY="3" clockwise="false"/></Polygon></Profile>
        <Package name="R0603" type="CHIP" pinOne="1" pinOneOrientation="OTHER" height="0.55">
          <Outline><Polygon><PolyBegin x="-0.8" y="-0.4"/><PolyStepSegment x="0.8" y="-0.4"/><PolyStepSegment x="0.8" y="0.4"/><PolyStepSegment x="-0.8" y="0.4"/><PolyStepSegment x="-0.8" y="-0.4"/></Polygon><LineDescRef id="LEGEND"/></Outline>
          <Pin number="1" type="SURFACE"><Location x="-0.825" y="0"/><StandardPrimitiveRef id="CHIP_0603"/></Pin>
          <Pin number="2" type="SURFACE"><Location x="0.825" y="0"/><StandardPrimitiveRef id="CHIP_0603"/></Pin>
        </Package>
        <Package name="C0805" type="CHIP" pinOne="1" pinOneOrientation="OTHER" height="1.25">
          <Outline><Polygon><PolyBegin x="-1" y="-0.625"/><PolyStepSegment x="1" y="-0.625"/><PolyStepSegment x="1" y="0.625"/><PolyStepSegment x="-1" y="0.625"/><PolyStepSegment x="-1" y="-0.625"/></Polygon><LineDescRef id="LEGEND"/></Outline>
          <Pin number="1" type="SURFACE"><Location x="-0.95" y="0"/><StandardPrimitiveRef id="CHIP_0805"/></Pin>
          <Pin number="2" type="SURFACE"><Location x="0.95" y="0"/><StandardPrimitiveRef id="CHIP_0805"/></Pin>
        </Package>
        <Package name="LED0805" type="CHIP" pinOne="1" pinOneOrientation="OTHER" height="1.1">
          <Outline><Polygon><PolyBegin x="-1" y="-0.625"/><PolyStepSegment x="1" y="-0.625"/><PolyStepSegment x="1" y="0.625"/><PolyStepSegment x="-1" y="0.625"/><PolyStepSegment x="-1" y="-0.625"/></Polygon><LineDescRef id="LEGEND"/></Outline>
          <Pin number="1" type="SURFACE"><Location x="-0.95" y="0"/><StandardPrimitiveRef id="CHIP_0805"/></Pin>
          <Pin number="2" type="SURFACE"><Location x="0.95" y="0"/><StandardPrimitiveRef id="CHIP_0805"/></Pin>
        </Package>
        <Package name="SOIC-8" type="SOIC" pinOne="1" pinOneOrientation="OTHER" height="1.75">
          <Outline><Polygon><PolyBegin x="-1.95" y="-2.45"/><PolyStepSegment x="1.95" y="-2.45"/><PolyStepSegment x="1.95" y="2.45"/><PolyStepSegment x="-1.95" y="2.45"/><PolyStepSegment x="-1.95" y="-2.45"/></Polygon><LineDescRef id="LEGEND"/></Outline>
          <Pin number="1" type="SURFACE"><Location x="-2.7" y="1.905"/><StandardPrimitiveRef id="SOIC"/></Pin>
          <Pin number="2" type="SURFACE"><Location x="-2.7" y="0.635"/><StandardPrimitiveRef id="SOIC"/></Pin>
          <Pin number="3" type="SURFACE"><Location x="-2.7" y="-0.635"/><StandardPrimitiveRef id="SOIC"/></Pin>
          <Pin number="4" type="SURFACE"><Location x="-2.7" y="-1.905"/><StandardPrimitiveRef id="SOIC"/></Pin>
          <Pin number="5" type="SURFACE"><Location x="2.7" y="-1.905"/><StandardPrimitiveRef id="SOIC"/></Pin>
          <Pin number="6" type="SURFACE"><Location x="2.7" y="-0.635"/><StandardPrimitiveRef id="SOIC"/></Pin>
          <Pin number="7" type="SURFACE"><Location x="2.7" y="0.635"/><StandardPrimitiveRef id="SOIC"/></Pin>
          <Pin number="8" type="SURFACE"><Location x="2.7" y="1.905"/><StandardPrimitiveRef id="SOIC"/></Pin>
        </Package>
        <Package name="SOT-23" type="SOT23" pinOne="1" pinOneOrientation="OTHER" height="1.1">
          <Outline><Polygon><PolyBegin x="-1.45" y="-0.65"/><PolyStepSegment x="1.45" y="-0.65"/><PolyStepSegment x="1.45" y="0.65"/><PolyStepSegment x="-1.45" y="0.65"/><PolyStepSegment x="-1.45" y="-0.65"/></Polygon><LineDescRef id="LEGEND"/></Outline>
          <Pin number="1" type="SURFACE"><Location x="-0.95" y="-1.1"/><StandardPrimitiveRef id="SOT"/></Pin>
          <Pin number="2" type="SURFACE"><Location x="0.95" y="-1.1"/><StandardPrimitiveRef id="SOT"/></Pin>
          <Pin number="3" type="SURFACE"><Location x="0" y="1.1"/><StandardPrimitiveRef id="SOT"/></Pin>
        </Package>
        <Package name="SOT-23-6" type="SOT23" pinOne="1" pinOneOrientation="OTHER" height="1.45">
          <Outline><Polygon><PolyBegin x="-0.8" y="-1.45"/><PolyStepSegment x="0.8" y="-1.45"/><PolyStepSegment x="0.8" y="1.45"/><PolyStepSegment x="-0.8" y="1.45"/><PolyStepSegment x="-0.8" y="-1.45"/></Polygon><LineDescRef id="LEGEND"/></Outline>
          <Pin number="1" type="SURFACE"><Location x="-1.2" y="0.95"/><StandardPrimitiveRef id="SOT6"/></Pin>
          <Pin number="2" type="SURFACE"><Location x="-1.2" y="0"/><StandardPrimitiveRef id="SOT6"/></Pin>
          <Pin number="3" type="SURFACE"><Location x="-1.2" y="-0.95"/><StandardPrimitiveRef id="SOT6"/></Pin>
          <Pin number="4" type="SURFACE"><Location x="1.2" y="-0.95"/><StandardPrimitiveRef id="SOT6"/></Pin>
          <Pin number="5" type="SURFACE"><Location x="1.2" y="0"/><StandardPrimitiveRef id="SOT6"/></Pin>
          <Pin number="6" type="SURFACE"><Location x="1.2" y="0.95"/><StandardPrimitiveRef id="SOT6"/></Pin>
        </Package>
        <Package name="HEADER-1x4" type="CONNECTOR_TH" pinOne="1" pinOneOrientation="OTHER" height="8.5">
          <Outline><Polygon><PolyBegin x="-1.27" y="-8.89"/><PolyStepSegment x="1.27" y="-8.89"/><PolyStepSegment x="1.27" y="1.27"/><PolyStepSegment x="-1.27" y="1.27"/><PolyStepSegment x="-1.27" y="-8.89"/></Polygon><LineDescRef id="LEGEND"/></Outline>
          <Pin number="1" type="THRU"><Location x="0" y="0"/><StandardPrimitiveRef id="SQUARE_1.7"/></Pin>
          <Pin number="2" type="THRU"><Location x="0" y="-2.54"/><StandardPrimitiveRef id="ROUND_1.7"/></Pin>
          <Pin number="3" type="THRU"><Location x="0" y="-5.08"/><StandardPrimitiveRef id="ROUND_1.7"/></Pin>
          <Pin number="4" type="THRU"><Location x="0" y="-7.62"/><StandardPrimitiveRef id="ROUND_1.7"/></Pin>
        </Package>
        <Package name="GROUND-TAB" type="CONNECTOR_TH" pinOne="1" pinOneOrientation="OTHER" height="7">
          <Outline><Polygon><PolyBegin x="-3.6" y="-1.7"/><PolyStepSegment x="3.6" y="-1.7"/><PolyStepSegment x="3.6" y="1.7"/><PolyStepSegment x="-3.6" y="1.7"/><PolyStepSegment x="-3.6" y="-1.7"/></Polygon><LineDescRef id="LEGEND"/></Outline>
          <Pin number="1" type="THRU"><Location x="-2.54" y="0"/><StandardPrimitiveRef id="TAB"/></Pin>
          <Pin number="2" type="THRU"><Location x="2.54" y="0"/><StandardPrimitiveRef id="TAB"/></Pin>
        </Package>
        <Package name="TESTPOINT-PAD" type="OTHER" pinOne="1" pinOneOrientation="OTHER" height="0">
          <Outline><Polygon><PolyBegin x="-0.75" y="-0.75"/><PolyStepSegment x="0.75" y="-0.75"/><PolyStepSegment x="0.75" y="0.75"/><PolyStepSegment x="-0.75" y="0.75"/><PolyStepSegment x="-0.75" y="-0.75"/></Polygon><LineDescRef id="LEGEND"/></Outline>
          <Pin number="1" type="SURFACE"><Location x="0" y="0"/><StandardPrimitiveRef id="ROUND_1.5"/></Pin>
        </Package>
        <Component refDes="J1" packageRef="HEADER-1x4" part="HEADER-1x4_I2C" layerRef="TOP" mountType="THMT"><Location x="5" y="20.81"/></Component>
        <Component refDes="J2" packageRef="GROUND-TAB" part="GROUND-TAB_Tab" layerRef="TOP" mountType="THMT"><Location x="16" y="5"/></Component>
        <Component refDes="U1" packageRef="SOIC-8" part="SOIC-8_MCU" layerRef="TOP" mountType="SMT"><Location x="25" y="17"/></Component>
        <Component refDes="U2" packageRef="SOT-23" part="SOT-23_LDO-3.3V" layerRef="TOP" mountType="SMT"><Location x="14" y="25"/></Component>
        <Component refDes="U3" packageRef="SOT-23-6" part="SOT-23-6_Sensor" layerRef="BOTTOM" mountType="SMT"><Xform mirror="true"/><Location x="44" y="15.415"/></Component>
        <Component refDes="C1" packageRef="C0805" part="C0805_1uF" layerRef="TOP" mountType="SMT"><Xform rotation="270"/><Location x="10" y="25"/></Component>
        <Component refDes="C2" packageRef="C0805" part="C0805_1uF" layerRef="TOP" mountType="SMT"><Xform rotation="90"/><Location x="18" y="24.85"/></Component>
        <Component refDes="C3" packageRef="C0805" part="C0805_100nF" layerRef="BOTTOM" mountType="SMT"><Xform rotation="90" mirror="true"/><Location x="45.2" y="19.6"/></Component>
        <Component refDes="R1" packageRef="R0603" part="R0603_4.7k" layerRef="TOP" mountType="SMT"><Xform rotation="90"/><Location x="11" y="17.19"/></Component>
        <Component refDes="R2" packageRef="R0603" part="R0603_4.7k" layerRef="TOP" mountType="SMT"><Xform rotation="270"/><Location x="14" y="14.27"/></Component>
        <Component refDes="R3" packageRef="R0603" part="R0603_330" layerRef="TOP" mountType="SMT"><Xform rotation="90"/><Location x="32" y="23"/></Component>
        <Component refDes="R4" packageRef="R0603" part="R0603_10k" layerRef="TOP" mountType="SMT"><Xform rotation="90"/><Location x="16" y="18.46"/></Component>
        <Component refDes="D1" packageRef="LED0805" part="LED0805_Green" layerRef="TOP" mountType="SMT"><Xform rotation="210"/><Location x="35" y="27"/></Component>
        <Component refDes="TP1" packageRef="TESTPOINT-PAD" part="TESTPOINT-PAD_Test" layerRef="BOTTOM" mountType="OTHER"><Xform mirror="true"/><Location x="9.5" y="28"/></Component>
        <Component refDes="TP2" packageRef="TESTPOINT-PAD" part="TESTPOINT-PAD_Test" layerRef="BOTTOM" mountType="OTHER"><Xform mirror="true"/><Location x="22" y="27.5"/></Component>
        <Component refDes="TP3" packageRef="TESTPOINT-PAD" part="TESTPOINT-PAD_Test" layerRef="BOTTOM" mountType="OTHER"><Xform mirror="true"/><Location x="26" y="27.5"/></Component>
        <Component refDes="TP4" packageRef="TESTPOINT-PAD" part="TESTPOINT-PAD_Test" layerRef="BOTTOM" mountType="OTHER"><Xform mirror="true"/><Location x="20.5" y="22.5"/></Component>
        <Component refDes="TP5" packageRef="TESTPOINT-PAD" part="TESTPOINT-PAD_Test" layerRef="BOTTOM" mountType="OTHER"><Xform mirror="true"/><Location x="29" y="24"/></Component>
        <Component refDes="TP6" packageRef="TESTPOINT-PAD" part="TESTPOINT-PAD_Test" layerRef="BOTTOM" mountType="OTHER"><Xform mirror="true"/><Location x="31" y="10"/></Component>
        <Component refDes="TP7" packageRef="TESTPOINT-PAD" part="TESTPOINT-PAD_Test" layerRef="BOTTOM" mountType="OTHER"><Xform mirror="true"/><Location x="25" y="19"/></Component>
        <Component refDes="TP8" packageRef="TESTPOINT-PAD" part="TESTPOINT-PAD_Test" layerRef="BOTTOM" mountType="OTHER"><Xform mirror="true"/><Location x="25" y="12"/></Component>
        <LogicalNet name="VIN"><PinRef componentRef="J1" pin="1"/><PinRef componentRef="U2" pin="3"/><PinRef componentRef="C1" pin="1"/><PinRef componentRef="TP1" pin="1"/></LogicalNet>
        <LogicalNet name="GND"><PinRef componentRef="J1" pin="2"/><PinRef componentRef="J2" pin="1"/><PinRef componentRef="J2" pin="2"/><PinRef componentRef="U1" pin="8"/><PinRef componentRef="U2" pin="1"/><PinRef componentRef="U3" pin="2"/><PinRef componentRef="U3" pin="3"/><PinRef componentRef="C1" pin="2"/><PinRef componentRef="C2" pin="2"/><PinRef componentRef="C3" pin="2"/><PinRef componentRef="D1" pin="1"/><PinRef componentRef="TP3" pin="1"/></LogicalNet>
        <LogicalNet name="SDA"><PinRef componentRef="J1" pin="3"/><PinRef componentRef="U1" pin="3"/><PinRef componentRef="U3" pin="6"/><PinRef componentRef="R1" pin="1"/><PinRef componentRef="TP7" pin="1"/></LogicalNet>
        <LogicalNet name="SCL"><PinRef componentRef="J1" pin="4"/><PinRef componentRef="U1" pin="4"/><PinRef componentRef="U3" pin="5"/><PinRef componentRef="R2" pin="1"/><PinRef componentRef="TP8" pin="1"/></LogicalNet>
        <LogicalNet name="+3V3"><PinRef componentRef="U1" pin="1"/><PinRef componentRef="U2" pin="2"/><PinRef componentRef="U3" pin="1"/><PinRef componentRef="C2" pin="1"/><PinRef componentRef="C3" pin="1"/><PinRef componentRef="R1" pin="2"/><PinRef componentRef="R2" pin="2"/><PinRef componentRef="R4" pin="2"/><PinRef componentRef="TP2" pin="1"/></LogicalNet>
        <LogicalNet name="RESET"><PinRef componentRef="U1" pin="2"/><PinRef componentRef="R4" pin="1"/><PinRef componentRef="TP4" pin="1"/></LogicalNet>
        <LogicalNet name="ALERT"><PinRef componentRef="U1" pin="5"/><PinRef componentRef="U3" pin="4"/><PinRef componentRef="TP6" pin="1"/></LogicalNet>
        <LogicalNet name="LED"><PinRef componentRef="U1" pin="7"/><PinRef componentRef="R3" pin="1"/><PinRef componentRef="TP5" pin="1"/></LogicalNet>
        <LogicalNet name="LED_ANODE"><PinRef componentRef="R3" pin="2"/><PinRef componentRef="D1" pin="2"/></LogicalNet>
        <LayerFeature layerRef="SILK_TOP">
          <Set><Features><Location x="5" y="23.4"/><Text textString="J1" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="16" y="8"/><Text textString="J2" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="25" y="20.8"/><Text textString="U1" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="14" y="27.8"/><Text textString="U2" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="10" y="27.8"/><Text textString="C1" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="20.2" y="24.85"/><Text textString="C2" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="9" y="18"/><Text textString="R1" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="12" y="13.4"/><Text textString="R2" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="34" y="22.8"/><Text textString="R3" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="14" y="19"/><Text textString="R4" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="34" y="29.3"/><Text textString="D1" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="32" y="8"/><Text textString="SENSOR NODE" fontSize="10"><BoundingBox lowerLeftX="-8.4857" lowerLeftY="-0.9" upperRightX="8.4857" upperRightY="0.9"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="32" y="5.2"/><Text textString="FABGEN" fontSize="10"><BoundingBox lowerLeftX="-4.6286" lowerLeftY="-0.9" upperRightX="4.6286" upperRightY="0.9"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Location x="0" y="0"/><Polyline><PolyBegin x="3.73" y="11.92"/><PolyStepSegment x="6.27" y="11.92"/><PolyStepSegment x="6.27" y="22.08"/><PolyStepSegment x="3.73" y="22.08"/><PolyStepSegment x="3.73" y="11.92"/><LineDescRef id="LEGEND"/></Polyline></Features></Set>
          <Set><Features><Location x="0" y="0"/><Polyline><PolyBegin x="12.1" y="3.05"/><PolyStepSegment x="19.9" y="3.05"/><PolyStepSegment x="19.9" y="6.95"/><PolyStepSegment x="12.1" y="6.95"/><PolyStepSegment x="12.1" y="3.05"/><LineDescRef id="LEGEND"/></Polyline></Features></Set>
          <Set><Features><Location x="0" y="0"/><Polyline><PolyBegin x="23.45" y="14.55"/><PolyStepSegment x="26.55" y="14.55"/><PolyStepSegment x="26.55" y="19.45"/><PolyStepSegment x="23.45" y="19.45"/><PolyStepSegment x="23.45" y="14.55"/><LineDescRef id="LEGEND"/></Polyline></Features></Set>
          <Set><Features><Location x="0" y="0"/><Polyline><PolyBegin x="23.45" y="18.7"/><PolyStepSegment x="24.2" y="19.45"/><LineDescRef id="LEGEND"/></Polyline></Features></Set>
        </LayerFeature>
        <LayerFeature layerRef="PASTE_TOP">
          <Set><Pad><Location x="22.3" y="18.905"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="1"/></Pad></Set>
          <Set><Pad><Location x="22.3" y="17.635"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="2"/></Pad></Set>
          <Set><Pad><Location x="22.3" y="16.365"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="3"/></Pad></Set>
          <Set><Pad><Location x="22.3" y="15.095"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="4"/></Pad></Set>
          <Set><Pad><Location x="27.7" y="15.095"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="5"/></Pad></Set>
          <Set><Pad><Location x="27.7" y="16.365"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="6"/></Pad></Set>
          <Set><Pad><Location x="27.7" y="17.635"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="7"/></Pad></Set>
          <Set><Pad><Location x="27.7" y="18.905"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="8"/></Pad></Set>
          <Set><Pad><Location x="13.05" y="23.9"/><StandardPrimitiveRef id="SOT"/><PinRef componentRef="U2" pin="1"/></Pad></Set>
          <Set><Pad><Location x="14.95" y="23.9"/><StandardPrimitiveRef id="SOT"/><PinRef componentRef="U2" pin="2"/></Pad></Set>
          <Set><Pad><Location x="14" y="26.1"/><StandardPrimitiveRef id="SOT"/><PinRef componentRef="U2" pin="3"/></Pad></Set>
          <Set><Pad><Xform rotation="270"/><Location x="10" y="25.95"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="C1" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="270"/><Location x="10" y="24.05"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="C1" pin="2"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="18" y="23.9"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="C2" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="18" y="25.8"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="C2" pin="2"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="11" y="16.365"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R1" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="11" y="18.015"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R1" pin="2"/></Pad></Set>
          <Set><Pad><Xform rotation="270"/><Location x="14" y="15.095"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R2" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="270"/><Location x="14" y="13.445"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R2" pin="2"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="32" y="22.175"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R3" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="32" y="23.825"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R3" pin="2"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="16" y="17.635"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R4" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="16" y="19.285"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R4" pin="2"/></Pad></Set>
          <Set><Pad><Xform rotation="210"/><Location x="35.8227" y="27.475"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="D1" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="210"/><Location x="34.1773" y="26.525"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="D1" pin="2"/></Pad></Set>
        </LayerFeature>
        <LayerFeature layerRef="MASK_TOP">
          <Set><Pad><Location x="5" y="20.81"/><StandardPrimitiveRef id="SQUARE_1.8"/><PinRef componentRef="J1" pin="1"/></Pad></Set>
          <Set><Pad><Location x="5" y="18.27"/><StandardPrimitiveRef id="ROUND_1.8"/><PinRef componentRef="J1" pin="2"/></Pad></Set>
          <Set><Pad><Location x="5" y="15.73"/><StandardPrimitiveRef id="ROUND_1.8"/><PinRef componentRef="J1" pin="3"/></Pad></Set>
          <Set><Pad><Location x="5" y="13.19"/><StandardPrimitiveRef id="ROUND_1.8"/><PinRef componentRef="J1" pin="4"/></Pad></Set>
          <Set><Pad><Location x="13.46" y="5"/><StandardPrimitiveRef id="TAB_MASK"/><PinRef componentRef="J2" pin="1"/></Pad></Set>
          <Set><Pad><Location x="18.54" y="5"/><StandardPrimitiveRef id="TAB_MASK"/><PinRef componentRef="J2" pin="2"/></Pad></Set>
          <Set><Pad><Location x="22.3" y="18.905"/><StandardPrimitiveRef id="SOIC_MASK"/><PinRef componentRef="U1" pin="1"/></Pad></Set>
          <Set><Pad><Location x="22.3" y="17.635"/><StandardPrimitiveRef id="SOIC_MASK"/><PinRef componentRef="U1" pin="2"/></Pad></Set>
          <Set><Pad><Location x="22.3" y="16.365"/><StandardPrimitiveRef id="SOIC_MASK"/><PinRef componentRef="U1" pin="3"/></Pad></Set>
          <Set><Pad><Location x="22.3" y="15.095"/><StandardPrimitiveRef id="SOIC_MASK"/><PinRef componentRef="U1" pin="4"/></Pad></Set>
          <Set><Pad><Location x="27.7" y="15.095"/><StandardPrimitiveRef id="SOIC_MASK"/><PinRef componentRef="U1" pin="5"/></Pad></Set>
          <Set><Pad><Location x="27.7" y="16.365"/><StandardPrimitiveRef id="SOIC_MASK"/><PinRef componentRef="U1" pin="6"/></Pad></Set>
          <Set><Pad><Location x="27.7" y="17.635"/><StandardPrimitiveRef id="SOIC_MASK"/><PinRef componentRef="U1" pin="7"/></Pad></Set>
          <Set><Pad><Location x="27.7" y="18.905"/><StandardPrimitiveRef id="SOIC_MASK"/><PinRef componentRef="U1" pin="8"/></Pad></Set>
          <Set><Pad><Location x="13.05" y="23.9"/><StandardPrimitiveRef id="SOT_MASK"/><PinRef componentRef="U2" pin="1"/></Pad></Set>
          <Set><Pad><Location x="14.95" y="23.9"/><StandardPrimitiveRef id="SOT_MASK"/><PinRef componentRef="U2" pin="2"/></Pad></Set>
          <Set><Pad><Location x="14" y="26.1"/><StandardPrimitiveRef id="SOT_MASK"/><PinRef componentRef="U2" pin="3"/></Pad></Set>
          <Set><Pad><Xform rotation="270"/><Location x="10" y="25.95"/><StandardPrimitiveRef id="CHIP_0805_MASK"/><PinRef componentRef="C1" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="270"/><Location x="10" y="24.05"/><StandardPrimitiveRef id="CHIP_0805_MASK"/><PinRef componentRef="C1" pin="2"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="18" y="23.9"/><StandardPrimitiveRef id="CHIP_0805_MASK"/><PinRef componentRef="C2" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="18" y="25.8"/><StandardPrimitiveRef id="CHIP_0805_MASK"/><PinRef componentRef="C2" pin="2"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="11" y="16.365"/><StandardPrimitiveRef id="CHIP_0603_MASK"/><PinRef componentRef="R1" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="11" y="18.015"/><StandardPrimitiveRef id="CHIP_0603_MASK"/><PinRef componentRef="R1" pin="2"/></Pad></Set>
          <Set><Pad><Xform rotation="270"/><Location x="14" y="15.095"/><StandardPrimitiveRef id="CHIP_0603_MASK"/><PinRef componentRef="R2" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="270"/><Location x="14" y="13.445"/><StandardPrimitiveRef id="CHIP_0603_MASK"/><PinRef componentRef="R2" pin="2"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="32" y="22.175"/><StandardPrimitiveRef id="CHIP_0603_MASK"/><PinRef componentRef="R3" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="32" y="23.825"/><StandardPrimitiveRef id="CHIP_0603_MASK"/><PinRef componentRef="R3" pin="2"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="16" y="17.635"/><StandardPrimitiveRef id="CHIP_0603_MASK"/><PinRef componentRef="R4" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="90"/><Location x="16" y="19.285"/><StandardPrimitiveRef id="CHIP_0603_MASK"/><PinRef componentRef="R4" pin="2"/></Pad></Set>
          <Set><Pad><Xform rotation="210"/><Location x="35.8227" y="27.475"/><StandardPrimitiveRef id="CHIP_0805_MASK"/><PinRef componentRef="D1" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="210"/><Location x="34.1773" y="26.525"/><StandardPrimitiveRef id="CHIP_0805_MASK"/><PinRef componentRef="D1" pin="2"/></Pad></Set>
          <Set><Pad><Location x="4" y="4"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="46" y="4"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="4" y="30"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="46" y="30"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="9" y="4.5"/><StandardPrimitiveRef id="ROUND_2.0"/></Pad></Set>
          <Set><Pad><Location x="41" y="29.5"/><StandardPrimitiveRef id="ROUND_2.0"/></Pad></Set>
          <Set><Pad><Location x="41" y="4.5"/><StandardPrimitiveRef id="ROUND_2.0"/></Pad></Set>
        </LayerFeature>
        <LayerFeature layerRef="TOP">
          <Set net="VIN"><Pad><Location x="5" y="20.81"/><StandardPrimitiveRef id="SQUARE_1.7"/><PinRef componentRef="J1" pin="1"/></Pad></Set>
          <Set net="GND"><Pad><Location x="5" y="18.27"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="J1" pin="2"/></Pad></Set>
          <Set net="SDA"><Pad><Location x="5" y="15.73"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="J1" pin="3"/></Pad></Set>
          <Set net="SCL"><Pad><Location x="5" y="13.19"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="J1" pin="4"/></Pad></Set>
          <Set net="GND"><Pad><Location x="13.46" y="5"/><StandardPrimitiveRef id="TAB"/><PinRef componentRef="J2" pin="1"/></Pad></Set>
          <Set net="GND"><Pad><Location x="18.54" y="5"/><StandardPrimitiveRef id="TAB"/><PinRef componentRef="J2" pin="2"/></Pad></Set>
          <Set net="+3V3"><Pad><Location x="22.3" y="18.905"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="1"/></Pad></Set>
          <Set net="RESET"><Pad><Location x="22.3" y="17.635"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="2"/></Pad></Set>
          <Set net="SDA"><Pad><Location x="22.3" y="16.365"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="3"/></Pad></Set>
          <Set net="SCL"><Pad><Location x="22.3" y="15.095"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="4"/></Pad></Set>
          <Set net="ALERT"><Pad><Location x="27.7" y="15.095"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="5"/></Pad></Set>
          <Set><Pad><Location x="27.7" y="16.365"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="6"/></Pad></Set>
          <Set net="LED"><Pad><Location x="27.7" y="17.635"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="7"/></Pad></Set>
          <Set net="GND"><Pad><Location x="27.7" y="18.905"/><StandardPrimitiveRef id="SOIC"/><PinRef componentRef="U1" pin="8"/></Pad></Set>
          <Set net="GND"><Pad><Location x="13.05" y="23.9"/><StandardPrimitiveRef id="SOT"/><PinRef componentRef="U2" pin="1"/></Pad></Set>
          <Set net="+3V3"><Pad><Location x="14.95" y="23.9"/><StandardPrimitiveRef id="SOT"/><PinRef componentRef="U2" pin="2"/></Pad></Set>
          <Set net="VIN"><Pad><Location x="14" y="26.1"/><StandardPrimitiveRef id="SOT"/><PinRef componentRef="U2" pin="3"/></Pad></Set>
          <Set net="VIN"><Pad><Xform rotation="270"/><Location x="10" y="25.95"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="C1" pin="1"/></Pad></Set>
          <Set net="GND"><Pad><Xform rotation="270"/><Location x="10" y="24.05"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="C1" pin="2"/></Pad></Set>
          <Set net="+3V3"><Pad><Xform rotation="90"/><Location x="18" y="23.9"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="C2" pin="1"/></Pad></Set>
          <Set net="GND"><Pad><Xform rotation="90"/><Location x="18" y="25.8"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="C2" pin="2"/></Pad></Set>
          <Set net="SDA"><Pad><Xform rotation="90"/><Location x="11" y="16.365"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R1" pin="1"/></Pad></Set>
          <Set net="+3V3"><Pad><Xform rotation="90"/><Location x="11" y="18.015"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R1" pin="2"/></Pad></Set>
          <Set net="SCL"><Pad><Xform rotation="270"/><Location x="14" y="15.095"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R2" pin="1"/></Pad></Set>
          <Set net="+3V3"><Pad><Xform rotation="270"/><Location x="14" y="13.445"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R2" pin="2"/></Pad></Set>
          <Set net="LED"><Pad><Xform rotation="90"/><Location x="32" y="22.175"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R3" pin="1"/></Pad></Set>
          <Set net="LED_ANODE"><Pad><Xform rotation="90"/><Location x="32" y="23.825"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R3" pin="2"/></Pad></Set>
          <Set net="RESET"><Pad><Xform rotation="90"/><Location x="16" y="17.635"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R4" pin="1"/></Pad></Set>
          <Set net="+3V3"><Pad><Xform rotation="90"/><Location x="16" y="19.285"/><StandardPrimitiveRef id="CHIP_0603"/><PinRef componentRef="R4" pin="2"/></Pad></Set>
          <Set net="GND"><Pad><Xform rotation="210"/><Location x="35.8227" y="27.475"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="D1" pin="1"/></Pad></Set>
          <Set net="LED_ANODE"><Pad><Xform rotation="210"/><Location x="34.1773" y="26.525"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="D1" pin="2"/></Pad></Set>
          <Set net="VIN"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="5" y="20.81"/><PolyStepSegment x="7" y="22.81"/><PolyStepSegment x="7" y="24.9"/><PolyStepSegment x="8.05" y="25.95"/><PolyStepSegment x="13.85" y="25.95"/><PolyStepSegment x="14" y="26.1"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="+3V3"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="14.95" y="23.9"/><PolyStepSegment x="18" y="23.9"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="10" y="22.6"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="10" y="24.05"/><PolyStepSegment x="10" y="22.6"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="13.05" y="22.4"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="13.05" y="23.9"/><PolyStepSegment x="13.05" y="22.4"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="18" y="27.3"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="18" y="25.8"/><PolyStepSegment x="18" y="27.3"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="18" y="22.4"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="18" y="23.9"/><PolyStepSegment x="18" y="22.4"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="11" y="19.3"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="11" y="18.015"/><PolyStepSegment x="11" y="19.3"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="14" y="12.1"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="14" y="13.445"/><PolyStepSegment x="14" y="12.1"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="16" y="20.6"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="16" y="19.285"/><PolyStepSegment x="16" y="20.6"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="22.3" y="20.2"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="22.3" y="18.905"/><PolyStepSegment x="22.3" y="20.2"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="27.7" y="20.2"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="27.7" y="18.905"/><PolyStepSegment x="27.7" y="20.2"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="37.2" y="28.27"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="35.8227" y="27.475"/><PolyStepSegment x="37.2" y="28.27"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="47" y="15.415"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="45.2" y="13.2"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="47" y="18.65"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="45.2" y="22"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="22" y="25.5"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="26" y="25.5"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="SDA"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="5" y="15.73"/><PolyStepSegment x="8" y="15.73"/><PolyStepSegment x="8.635" y="16.365"/><PolyStepSegment x="22.3" y="16.365"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set net="SDA" padUsage="VIA"><Pad><Location x="19" y="16.365"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="SCL"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="5" y="13.19"/><PolyStepSegment x="8" y="13.19"/><PolyStepSegment x="9.905" y="15.095"/><PolyStepSegment x="22.3" y="15.095"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set net="SCL" padUsage="VIA"><Pad><Location x="17.5" y="15.095"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="RESET"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="22.3" y="17.635"/><PolyStepSegment x="16" y="17.635"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set net="RESET" padUsage="VIA"><Pad><Location x="17.6" y="17.635"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="LED"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="27.7" y="17.635"/><PolyStepSegment x="30" y="17.635"/><PolyStepCurve x="32" y="19.635" centerX="30" centerY="19.635" clockwise="false"/><PolyStepSegment x="32" y="22.175"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set net="LED" padUsage="VIA"><Pad><Location x="32" y="20.7"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="LED_ANODE"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="32" y="23.825"/><PolyStepSegment x="32" y="24.35"/><PolyStepSegment x="34.1773" y="26.525"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set net="ALERT" padUsage="VIA"><Pad><Location x="31" y="13.6"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="ALERT"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="27.7" y="15.095"/><PolyStepSegment x="29.505" y="15.095"/><PolyStepSegment x="31" y="13.6"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set><GlobalFiducial><Location x="9" y="4.5"/><StandardPrimitiveRef id="ROUND_1.0"/></GlobalFiducial></Set>
          <Set><GlobalFiducial><Location x="41" y="29.5"/><StandardPrimitiveRef id="ROUND_1.0"/></GlobalFiducial></Set>
          <Set><GlobalFiducial><Location x="41" y="4.5"/><StandardPrimitiveRef id="ROUND_1.0"/></GlobalFiducial></Set>
        </LayerFeature>
        <LayerFeature layerRef="GROUND">
          <Set net="VIN"><Pad><Location x="5" y="20.81"/><StandardPrimitiveRef id="ROUND_2.0"/><PinRef componentRef="J1" pin="1"/></Pad></Set>
          <Set net="GND"><Pad><Location x="5" y="18.27"/><StandardPrimitiveRef id="THERMAL"/><PinRef componentRef="J1" pin="2"/></Pad></Set>
          <Set net="SDA"><Pad><Location x="5" y="15.73"/><StandardPrimitiveRef id="ROUND_2.0"/><PinRef componentRef="J1" pin="3"/></Pad></Set>
          <Set net="SCL"><Pad><Location x="5" y="13.19"/><StandardPrimitiveRef id="ROUND_2.0"/><PinRef componentRef="J1" pin="4"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="18" y="22.4"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="11" y="19.3"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="14" y="12.1"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="16" y="20.6"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="22.3" y="20.2"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="47" y="18.65"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="22" y="25.5"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="SDA" padUsage="VIA"><Pad><Location x="19" y="16.365"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="SCL" padUsage="VIA"><Pad><Location x="17.5" y="15.095"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="RESET" padUsage="VIA"><Pad><Location x="17.6" y="17.635"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="LED" padUsage="VIA"><Pad><Location x="32" y="20.7"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="ALERT" padUsage="VIA"><Pad><Location x="31" y="13.6"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set><Features><Location x="0" y="0"/><Polyline><PolyBegin x="3" y="0"/><PolyStepSegment x="47" y="0"/><PolyStepCurve x="50" y="3" centerX="47" centerY="3" clockwise="false"/><PolyStepSegment x="50" y="31"/><PolyStepCurve x="47" y="34" centerX="47" centerY="31" clockwise="false"/><PolyStepSegment x="3" y="34"/><PolyStepCurve x="0" y="31" centerX="3" centerY="31" clockwise="false"/><PolyStepSegment x="0" y="3"/><PolyStepCurve x="3" y="0" centerX="3" centerY="3" clockwise="false"/><LineDescRef id="PULLBACK"/></Polyline></Features></Set>
          <Set><Features><Location x="0" y="0"/><Polyline><PolyBegin x="39" y="18.5"/><PolyStepSegment x="39" y="24.5"/><LineDescRef id="SLOT_CLEARANCE"/></Polyline></Features></Set>
          <Set><Pad><Location x="4" y="4"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="46" y="4"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="4" y="30"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="46" y="30"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
        </LayerFeature>
        <LayerFeature layerRef="POWER">
          <Set net="VIN"><Pad><Location x="5" y="20.81"/><StandardPrimitiveRef id="ROUND_2.0"/><PinRef componentRef="J1" pin="1"/></Pad></Set>
          <Set net="GND"><Pad><Location x="5" y="18.27"/><StandardPrimitiveRef id="ROUND_2.0"/><PinRef componentRef="J1" pin="2"/></Pad></Set>
          <Set net="SDA"><Pad><Location x="5" y="15.73"/><StandardPrimitiveRef id="ROUND_2.0"/><PinRef componentRef="J1" pin="3"/></Pad></Set>
          <Set net="SCL"><Pad><Location x="5" y="13.19"/><StandardPrimitiveRef id="ROUND_2.0"/><PinRef componentRef="J1" pin="4"/></Pad></Set>
          <Set net="GND"><Pad><Location x="13.46" y="5"/><StandardPrimitiveRef id="TAB_ANTIPAD"/><PinRef componentRef="J2" pin="1"/></Pad></Set>
          <Set net="GND"><Pad><Location x="18.54" y="5"/><StandardPrimitiveRef id="TAB_ANTIPAD"/><PinRef componentRef="J2" pin="2"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="10" y="22.6"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="13.05" y="22.4"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="18" y="27.3"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="27.7" y="20.2"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="37.2" y="28.27"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="47" y="15.415"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="45.2" y="13.2"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="45.2" y="22"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="26" y="25.5"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="SDA" padUsage="VIA"><Pad><Location x="19" y="16.365"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="SCL" padUsage="VIA"><Pad><Location x="17.5" y="15.095"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="RESET" padUsage="VIA"><Pad><Location x="17.6" y="17.635"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="LED" padUsage="VIA"><Pad><Location x="32" y="20.7"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set net="ALERT" padUsage="VIA"><Pad><Location x="31" y="13.6"/><StandardPrimitiveRef id="ROUND_1.0"/></Pad></Set>
          <Set><Features><Location x="0" y="0"/><Polyline><PolyBegin x="3" y="0"/><PolyStepSegment x="47" y="0"/><PolyStepCurve x="50" y="3" centerX="47" centerY="3" clockwise="false"/><PolyStepSegment x="50" y="31"/><PolyStepCurve x="47" y="34" centerX="47" centerY="31" clockwise="false"/><PolyStepSegment x="3" y="34"/><PolyStepCurve x="0" y="31" centerX="3" centerY="31" clockwise="false"/><PolyStepSegment x="0" y="3"/><PolyStepCurve x="3" y="0" centerX="3" centerY="3" clockwise="false"/><LineDescRef id="PULLBACK"/></Polyline></Features></Set>
          <Set><Features><Location x="0" y="0"/><Polyline><PolyBegin x="39" y="18.5"/><PolyStepSegment x="39" y="24.5"/><LineDescRef id="SLOT_CLEARANCE"/></Polyline></Features></Set>
          <Set><Pad><Location x="4" y="4"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="46" y="4"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="4" y="30"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="46" y="30"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
        </LayerFeature>
        <LayerFeature layerRef="BOTTOM">
          <Set net="VIN"><Pad><Location x="5" y="20.81"/><StandardPrimitiveRef id="SQUARE_1.7"/><PinRef componentRef="J1" pin="1"/></Pad></Set>
          <Set net="GND"><Pad><Location x="5" y="18.27"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="J1" pin="2"/></Pad></Set>
          <Set net="SDA"><Pad><Location x="5" y="15.73"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="J1" pin="3"/></Pad></Set>
          <Set net="SCL"><Pad><Location x="5" y="13.19"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="J1" pin="4"/></Pad></Set>
          <Set net="GND"><Pad><Location x="13.46" y="5"/><StandardPrimitiveRef id="TAB"/><PinRef componentRef="J2" pin="1"/></Pad></Set>
          <Set net="GND"><Pad><Location x="18.54" y="5"/><StandardPrimitiveRef id="TAB"/><PinRef componentRef="J2" pin="2"/></Pad></Set>
          <Set net="+3V3"><Pad><Xform mirror="true"/><Location x="45.2" y="16.365"/><StandardPrimitiveRef id="SOT6"/><PinRef componentRef="U3" pin="1"/></Pad></Set>
          <Set net="GND"><Pad><Xform mirror="true"/><Location x="45.2" y="15.415"/><StandardPrimitiveRef id="SOT6"/><PinRef componentRef="U3" pin="2"/></Pad></Set>
          <Set net="GND"><Pad><Xform mirror="true"/><Location x="45.2" y="14.465"/><StandardPrimitiveRef id="SOT6"/><PinRef componentRef="U3" pin="3"/></Pad></Set>
          <Set net="ALERT"><Pad><Xform mirror="true"/><Location x="42.8" y="14.465"/><StandardPrimitiveRef id="SOT6"/><PinRef componentRef="U3" pin="4"/></Pad></Set>
          <Set net="SCL"><Pad><Xform mirror="true"/><Location x="42.8" y="15.415"/><StandardPrimitiveRef id="SOT6"/><PinRef componentRef="U3" pin="5"/></Pad></Set>
          <Set net="SDA"><Pad><Xform mirror="true"/><Location x="42.8" y="16.365"/><StandardPrimitiveRef id="SOT6"/><PinRef componentRef="U3" pin="6"/></Pad></Set>
          <Set net="+3V3"><Pad><Xform rotation="90" mirror="true"/><Location x="45.2" y="18.65"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="C3" pin="1"/></Pad></Set>
          <Set net="GND"><Pad><Xform rotation="90" mirror="true"/><Location x="45.2" y="20.55"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="C3" pin="2"/></Pad></Set>
          <Set net="VIN" testPoint="true"><Pad><Xform mirror="true"/><Location x="9.5" y="28"/><StandardPrimitiveRef id="ROUND_1.5"/><PinRef componentRef="TP1" pin="1"/></Pad></Set>
          <Set net="+3V3" testPoint="true"><Pad><Xform mirror="true"/><Location x="22" y="27.5"/><StandardPrimitiveRef id="ROUND_1.5"/><PinRef componentRef="TP2" pin="1"/></Pad></Set>
          <Set net="GND" testPoint="true"><Pad><Xform mirror="true"/><Location x="26" y="27.5"/><StandardPrimitiveRef id="ROUND_1.5"/><PinRef componentRef="TP3" pin="1"/></Pad></Set>
          <Set net="RESET" testPoint="true"><Pad><Xform mirror="true"/><Location x="20.5" y="22.5"/><StandardPrimitiveRef id="ROUND_1.5"/><PinRef componentRef="TP4" pin="1"/></Pad></Set>
          <Set net="LED" testPoint="true"><Pad><Xform mirror="true"/><Location x="29" y="24"/><StandardPrimitiveRef id="ROUND_1.5"/><PinRef componentRef="TP5" pin="1"/></Pad></Set>
          <Set net="ALERT" testPoint="true"><Pad><Xform mirror="true"/><Location x="31" y="10"/><StandardPrimitiveRef id="ROUND_1.5"/><PinRef componentRef="TP6" pin="1"/></Pad></Set>
          <Set net="SDA" testPoint="true"><Pad><Xform mirror="true"/><Location x="25" y="19"/><StandardPrimitiveRef id="ROUND_1.5"/><PinRef componentRef="TP7" pin="1"/></Pad></Set>
          <Set net="SCL" testPoint="true"><Pad><Xform mirror="true"/><Location x="25" y="12"/><StandardPrimitiveRef id="ROUND_1.5"/><PinRef componentRef="TP8" pin="1"/></Pad></Set>
          <Set net="VIN"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="5" y="20.81"/><PolyStepSegment x="5" y="23.5"/><PolyStepSegment x="9.5" y="28"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="10" y="22.6"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="13.05" y="22.4"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="18" y="27.3"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="18" y="22.4"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="11" y="19.3"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="14" y="12.1"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="16" y="20.6"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="22.3" y="20.2"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="27.7" y="20.2"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="37.2" y="28.27"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="47" y="15.415"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="45.2" y="15.415"/><PolyStepSegment x="47" y="15.415"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="45.2" y="13.2"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="45.2" y="14.465"/><PolyStepSegment x="45.2" y="13.2"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="47" y="18.65"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="45.2" y="18.65"/><PolyStepSegment x="47" y="18.65"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="45.2" y="22"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="45.2" y="20.55"/><PolyStepSegment x="45.2" y="22"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="+3V3" padUsage="VIA"><Pad><Location x="22" y="25.5"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="+3V3"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="22" y="27.5"/><PolyStepSegment x="22" y="25.5"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="GND" padUsage="VIA"><Pad><Location x="26" y="25.5"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="GND"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="26" y="27.5"/><PolyStepSegment x="26" y="25.5"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="+3V3"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="45.2" y="16.365"/><PolyStepSegment x="45.2" y="18.65"/><LineDescRef id="SUPPLY"/></Polyline></Features></Set>
          <Set net="SDA" padUsage="VIA"><Pad><Location x="19" y="16.365"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="SDA"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="19" y="16.365"/><PolyStepSegment x="42.8" y="16.365"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set net="SDA"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="25" y="16.365"/><PolyStepSegment x="25" y="19"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set net="SCL" padUsage="VIA"><Pad><Location x="17.5" y="15.095"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="SCL"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="17.5" y="15.095"/><PolyStepSegment x="40" y="15.095"/><PolyStepSegment x="40.32" y="15.415"/><PolyStepSegment x="42.8" y="15.415"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set net="SCL"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="25" y="15.095"/><PolyStepSegment x="25" y="12"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set net="RESET" padUsage="VIA"><Pad><Location x="17.6" y="17.635"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="RESET"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="17.6" y="17.635"/><PolyStepSegment x="17.6" y="19.6"/><PolyStepSegment x="20.5" y="22.5"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set net="LED" padUsage="VIA"><Pad><Location x="32" y="20.7"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="LED"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="32" y="20.7"/><PolyStepSegment x="32" y="21"/><PolyStepSegment x="29" y="24"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set net="ALERT" padUsage="VIA"><Pad><Location x="31" y="13.6"/><StandardPrimitiveRef id="ROUND_0.6"/></Pad></Set>
          <Set net="ALERT"><Features><Location x="0" y="0"/><Polyline><PolyBegin x="31" y="10"/><PolyStepSegment x="31" y="13.6"/><PolyStepSegment x="40.5" y="13.6"/><PolyStepSegment x="41.365" y="14.465"/><PolyStepSegment x="42.8" y="14.465"/><LineDescRef id="SIGNAL"/></Polyline></Features></Set>
          <Set><GlobalFiducial><Location x="9" y="4.5"/><StandardPrimitiveRef id="ROUND_1.0"/></GlobalFiducial></Set>
          <Set><GlobalFiducial><Location x="41" y="29.5"/><StandardPrimitiveRef id="ROUND_1.0"/></GlobalFiducial></Set>
          <Set><GlobalFiducial><Location x="41" y="4.5"/><StandardPrimitiveRef id="ROUND_1.0"/></GlobalFiducial></Set>
        </LayerFeature>
        <LayerFeature layerRef="MASK_BOTTOM">
          <Set><Pad><Location x="5" y="20.81"/><StandardPrimitiveRef id="SQUARE_1.8"/><PinRef componentRef="J1" pin="1"/></Pad></Set>
          <Set><Pad><Location x="5" y="18.27"/><StandardPrimitiveRef id="ROUND_1.8"/><PinRef componentRef="J1" pin="2"/></Pad></Set>
          <Set><Pad><Location x="5" y="15.73"/><StandardPrimitiveRef id="ROUND_1.8"/><PinRef componentRef="J1" pin="3"/></Pad></Set>
          <Set><Pad><Location x="5" y="13.19"/><StandardPrimitiveRef id="ROUND_1.8"/><PinRef componentRef="J1" pin="4"/></Pad></Set>
          <Set><Pad><Location x="13.46" y="5"/><StandardPrimitiveRef id="TAB_MASK"/><PinRef componentRef="J2" pin="1"/></Pad></Set>
          <Set><Pad><Location x="18.54" y="5"/><StandardPrimitiveRef id="TAB_MASK"/><PinRef componentRef="J2" pin="2"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="45.2" y="16.365"/><StandardPrimitiveRef id="SOT6_MASK"/><PinRef componentRef="U3" pin="1"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="45.2" y="15.415"/><StandardPrimitiveRef id="SOT6_MASK"/><PinRef componentRef="U3" pin="2"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="45.2" y="14.465"/><StandardPrimitiveRef id="SOT6_MASK"/><PinRef componentRef="U3" pin="3"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="42.8" y="14.465"/><StandardPrimitiveRef id="SOT6_MASK"/><PinRef componentRef="U3" pin="4"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="42.8" y="15.415"/><StandardPrimitiveRef id="SOT6_MASK"/><PinRef componentRef="U3" pin="5"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="42.8" y="16.365"/><StandardPrimitiveRef id="SOT6_MASK"/><PinRef componentRef="U3" pin="6"/></Pad></Set>
          <Set><Pad><Xform rotation="90" mirror="true"/><Location x="45.2" y="18.65"/><StandardPrimitiveRef id="CHIP_0805_MASK"/><PinRef componentRef="C3" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="90" mirror="true"/><Location x="45.2" y="20.55"/><StandardPrimitiveRef id="CHIP_0805_MASK"/><PinRef componentRef="C3" pin="2"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="9.5" y="28"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="TP1" pin="1"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="22" y="27.5"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="TP2" pin="1"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="26" y="27.5"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="TP3" pin="1"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="20.5" y="22.5"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="TP4" pin="1"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="29" y="24"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="TP5" pin="1"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="31" y="10"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="TP6" pin="1"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="25" y="19"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="TP7" pin="1"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="25" y="12"/><StandardPrimitiveRef id="ROUND_1.7"/><PinRef componentRef="TP8" pin="1"/></Pad></Set>
          <Set><Pad><Location x="4" y="4"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="46" y="4"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="4" y="30"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="46" y="30"/><StandardPrimitiveRef id="ROUND_4.4"/></Pad></Set>
          <Set><Pad><Location x="9" y="4.5"/><StandardPrimitiveRef id="ROUND_2.0"/></Pad></Set>
          <Set><Pad><Location x="41" y="29.5"/><StandardPrimitiveRef id="ROUND_2.0"/></Pad></Set>
          <Set><Pad><Location x="41" y="4.5"/><StandardPrimitiveRef id="ROUND_2.0"/></Pad></Set>
        </LayerFeature>
        <LayerFeature layerRef="PASTE_BOTTOM">
          <Set><Pad><Xform mirror="true"/><Location x="45.2" y="16.365"/><StandardPrimitiveRef id="SOT6"/><PinRef componentRef="U3" pin="1"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="45.2" y="15.415"/><StandardPrimitiveRef id="SOT6"/><PinRef componentRef="U3" pin="2"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="45.2" y="14.465"/><StandardPrimitiveRef id="SOT6"/><PinRef componentRef="U3" pin="3"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="42.8" y="14.465"/><StandardPrimitiveRef id="SOT6"/><PinRef componentRef="U3" pin="4"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="42.8" y="15.415"/><StandardPrimitiveRef id="SOT6"/><PinRef componentRef="U3" pin="5"/></Pad></Set>
          <Set><Pad><Xform mirror="true"/><Location x="42.8" y="16.365"/><StandardPrimitiveRef id="SOT6"/><PinRef componentRef="U3" pin="6"/></Pad></Set>
          <Set><Pad><Xform rotation="90" mirror="true"/><Location x="45.2" y="18.65"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="C3" pin="1"/></Pad></Set>
          <Set><Pad><Xform rotation="90" mirror="true"/><Location x="45.2" y="20.55"/><StandardPrimitiveRef id="CHIP_0805"/><PinRef componentRef="C3" pin="2"/></Pad></Set>
        </LayerFeature>
        <LayerFeature layerRef="SILK_BOTTOM">
          <Set><Features><Xform mirror="true"/><Location x="43" y="12.4"/><Text textString="U3" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Xform mirror="true"/><Location x="43" y="19.8"/><Text textString="C3" fontSize="10"><BoundingBox lowerLeftX="-0.9429" lowerLeftY="-0.55" upperRightX="0.9429" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Xform mirror="true"/><Location x="9.5" y="29.8"/><Text textString="TP1" fontSize="10"><BoundingBox lowerLeftX="-1.4143" lowerLeftY="-0.55" upperRightX="1.4143" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Xform mirror="true"/><Location x="22" y="29.3"/><Text textString="TP2" fontSize="10"><BoundingBox lowerLeftX="-1.4143" lowerLeftY="-0.55" upperRightX="1.4143" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Xform mirror="true"/><Location x="26" y="29.3"/><Text textString="TP3" fontSize="10"><BoundingBox lowerLeftX="-1.4143" lowerLeftY="-0.55" upperRightX="1.4143" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Xform mirror="true"/><Location x="20.5" y="24.3"/><Text textString="TP4" fontSize="10"><BoundingBox lowerLeftX="-1.4143" lowerLeftY="-0.55" upperRightX="1.4143" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Xform mirror="true"/><Location x="29" y="25.8"/><Text textString="TP5" fontSize="10"><BoundingBox lowerLeftX="-1.4143" lowerLeftY="-0.55" upperRightX="1.4143" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Xform mirror="true"/><Location x="31" y="8.2"/><Text textString="TP6" fontSize="10"><BoundingBox lowerLeftX="-1.4143" lowerLeftY="-0.55" upperRightX="1.4143" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Xform mirror="true"/><Location x="25" y="20.8"/><Text textString="TP7" fontSize="10"><BoundingBox lowerLeftX="-1.4143" lowerLeftY="-0.55" upperRightX="1.4143" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
          <Set><Features><Xform mirror="true"/><Location x="25" y="10.2"/><Text textString="TP8" fontSize="10"><BoundingBox lowerLeftX="-1.4143" lowerLeftY="-0.55" upperRightX="1.4143" upperRightY="0.55"/><FontRef id="STICK"/></Text></Features></Set>
        </LayerFeature>
        <LayerFeature layerRef="DRILL">
          <Set net="VIN"><Hole name="H1" diameter="1" platingStatus="PLATED" plusTol="0.08" minusTol="0.05" x="5" y="20.81"/></Set>
          <Set net="GND"><Hole name="H2" diameter="1" platingStatus="PLATED" plusTol="0.08" minusTol="0.05" x="5" y="18.27"/></Set>
          <Set net="SDA"><Hole name="H3" diameter="1" platingStatus="PLATED" plusTol="0.08" minusTol="0.05" x="5" y="15.73"/></Set>
          <Set net="SCL"><Hole name="H4" diameter="1" platingStatus="PLATED" plusTol="0.08" minusTol="0.05" x="5" y="13.19"/></Set>
          <Set net="GND"><SlotCavity name="S5" platingStatus="PLATED" plusTol="0" minusTol="0"><Location x="13.46" y="5"/><Oval width="0.8" height="2.1"/></SlotCavity></Set>
          <Set net="GND"><SlotCavity name="S6" platingStatus="PLATED" plusTol="0" minusTol="0"><Location x="18.54" y="5"/><Oval width="0.8" height="2.1"/></SlotCavity></Set>
          <Set net="GND"><Hole name="H7" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="10" y="22.6"/></Set>
          <Set net="GND"><Hole name="H8" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="13.05" y="22.4"/></Set>
          <Set net="GND"><Hole name="H9" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="18" y="27.3"/></Set>
          <Set net="+3V3"><Hole name="H10" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="18" y="22.4"/></Set>
          <Set net="+3V3"><Hole name="H11" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="11" y="19.3"/></Set>
          <Set net="+3V3"><Hole name="H12" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="14" y="12.1"/></Set>
          <Set net="+3V3"><Hole name="H13" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="16" y="20.6"/></Set>
          <Set net="+3V3"><Hole name="H14" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="22.3" y="20.2"/></Set>
          <Set net="GND"><Hole name="H15" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="27.7" y="20.2"/></Set>
          <Set net="GND"><Hole name="H16" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="37.2" y="28.27"/></Set>
          <Set net="GND"><Hole name="H17" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="47" y="15.415"/></Set>
          <Set net="GND"><Hole name="H18" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="45.2" y="13.2"/></Set>
          <Set net="+3V3"><Hole name="H19" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="47" y="18.65"/></Set>
          <Set net="GND"><Hole name="H20" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="45.2" y="22"/></Set>
          <Set net="+3V3"><Hole name="H21" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="22" y="25.5"/></Set>
          <Set net="GND"><Hole name="H22" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="26" y="25.5"/></Set>
          <Set net="SDA"><Hole name="H23" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="19" y="16.365"/></Set>
          <Set net="SCL"><Hole name="H24" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="17.5" y="15.095"/></Set>
          <Set net="RESET"><Hole name="H25" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="17.6" y="17.635"/></Set>
          <Set net="LED"><Hole name="H26" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="32" y="20.7"/></Set>
          <Set net="ALERT"><Hole name="H27" diameter="0.3" platingStatus="VIA" plusTol="0" minusTol="0" x="31" y="13.6"/></Set>
          <Set><SlotCavity name="S28" platingStatus="NONPLATED" plusTol="0" minusTol="0"><Location x="39" y="21.5"/><Oval width="1.5" height="7.5"/></SlotCavity></Set>
          <Set><Hole name="H29" diameter="3.2" platingStatus="NONPLATED" plusTol="0" minusTol="0" x="4" y="4"/></Set>
          <Set><Hole name="H30" diameter="3.2" platingStatus="NONPLATED" plusTol="0" minusTol="0" x="46" y="4"/></Set>
          <Set><Hole name="H31" diameter="3.2" platingStatus="NONPLATED" plusTol="0" minusTol="0" x="4" y="30"/></Set>
          <Set><Hole name="H32" diameter="3.2" platingStatus="NONPLATED" plusTol="0" minusTol="0" x="46" y="30"/></Set>
        </LayerFeature>
      </Step>
    </CadData>
  </Ecad>
  <Avl name="sensor-avl">
    <AvlHeader title="Approved parts" source="none" author="Owner" datetime="2026-12-01T00:00:00Z" version="1"/>
    <AvlItem OEMDesignNumber="HEADER-1x4_I2C"><AvlVmpn chosen="true"><AvlMpn name="EX-HEADER-1x4-I2C"/><AvlVendor enterpriseRef="Example"/></AvlVmpn></AvlItem>
    <AvlItem OEMDesignNumber="GROUND-TAB_Tab"><AvlVmpn chosen="true"><AvlMpn name="EX-GROUND-TAB-TAB"/><AvlVendor enterpriseRef="Example"/></AvlVmpn></AvlItem>
    <AvlItem OEMDesignNumber="SOIC-8_MCU"><AvlVmpn chosen="true"><AvlMpn name="EX-SOIC-8-MCU"/><AvlVendor enterpriseRef="Example"/></AvlVmpn></AvlItem>
    <AvlItem OEMDesignNumber="SOT-23_LDO-3.3V"><AvlVmpn chosen="true"><AvlMpn name="EX-SOT-23-LDO-3.3V"/><AvlVendor enterpriseRef="Example"/></AvlVmpn></AvlItem>
    <AvlItem OEMDesignNumber="SOT-23-6_Sensor"><AvlVmpn chosen="true"><AvlMpn name="EX-SOT-23-6-SENSOR"/><AvlVendor enterpriseRef="Example"/></AvlVmpn></AvlItem>
    <AvlItem OEMDesignNumber="C0805_1uF"><AvlVmpn chosen="true"><AvlMpn name="EX-C0805-1UF"/><AvlVendor enterpriseRef="Example"/></AvlVmpn></AvlItem>
    <AvlItem OEMDesignNumber="C0805_100nF"><AvlVmpn chosen="true"><AvlMpn name="EX-C0805-100NF"/><AvlVendor enterpriseRef="Example"/></AvlVmpn></AvlItem>
    <AvlItem OEMDesignNumber="R0603_4.7k"><AvlVmpn chosen="true"><AvlMpn name="EX-R0603-4.7K"/><AvlVendor enterpriseRef="Example"/></AvlVmpn></AvlItem>
    <AvlItem OEMDesignNumber="R0603_330"><AvlVmpn chosen="true"><AvlMpn name="EX-R0603-330"/><AvlVendor enterpriseRef="Example"/></AvlVmpn></AvlItem>
    <AvlItem OEMDesignNumber="R0603_10k"><AvlVmpn chosen="true"><AvlMpn name="EX-R0603-10K"/><AvlVendor enterpriseRef="Example"/></AvlVmpn></AvlItem>
    <AvlItem OEMDesignNumber="LED0805_Green"><AvlVmpn chosen="true"><AvlMpn name="EX-LED0805-GREEN"/><AvlVendor enterpriseRef="Example"/></AvlVmpn></AvlItem>
  </Avl>
</IPC-2581>

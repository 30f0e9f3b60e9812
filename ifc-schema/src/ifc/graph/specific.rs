//! The entities of later versions that IFC2X3 has only as type objects.

use crate::{Instance, data::schema::Schema, ifc::names::*};

/// An entity of later versions, for which IFC2X3 has a general occurrence with a type object.
#[derive(Clone, Copy)]
pub struct Specific {
    pub occurrence: &'static TypeKey,
    pub type_entity: &'static TypeKey,
}

/// The table of buildingSMART's IDS manual.
static TYPE_ENTITIES: [(&TypeKey, &[&TypeKey]); 11] = [
    (
        IfcDistributionControlElement,
        &[IfcActuatorType, IfcAlarmType, IfcControllerType, IfcFlowInstrumentType, IfcSensorType],
    ),
    (
        IfcEnergyConversionDevice,
        &[
            IfcAirToAirHeatRecoveryType,
            IfcBoilerType,
            IfcChillerType,
            IfcCoilType,
            IfcCondenserType,
            IfcCooledBeamType,
            IfcCoolingTowerType,
            IfcElectricGeneratorType,
            IfcElectricMotorType,
            IfcEvaporativeCoolerType,
            IfcEvaporatorType,
            IfcHeatExchangerType,
            IfcHumidifierType,
            IfcMotorConnectionType,
            IfcSpaceHeaterType,
            IfcTransformerType,
            IfcTubeBundleType,
            IfcUnitaryEquipmentType,
        ],
    ),
    (IfcEquipmentElement, &[IfcVibrationIsolatorType]),
    (
        IfcFlowController,
        &[
            IfcAirTerminalBoxType,
            IfcDamperType,
            IfcElectricTimeControlType,
            IfcFlowMeterType,
            IfcProtectiveDeviceType,
            IfcSwitchingDeviceType,
            IfcValveType,
        ],
    ),
    (
        IfcFlowFitting,
        &[IfcCableCarrierFittingType, IfcDuctFittingType, IfcJunctionBoxType, IfcPipeFittingType],
    ),
    (IfcFlowMovingDevice, &[IfcCompressorType, IfcFanType, IfcPumpType]),
    (
        IfcFlowSegment,
        &[IfcCableCarrierSegmentType, IfcCableSegmentType, IfcDuctSegmentType, IfcPipeSegmentType],
    ),
    (IfcFlowStorageDevice, &[IfcElectricFlowStorageDeviceType, IfcTankType]),
    (
        IfcFlowTerminal,
        &[
            IfcAirTerminalType,
            IfcElectricApplianceType,
            IfcFireSuppressionTerminalType,
            IfcLampType,
            IfcLightFixtureType,
            IfcOutletType,
            IfcSanitaryTerminalType,
            IfcStackTerminalType,
            IfcWasteTerminalType,
        ],
    ),
    (IfcFlowTreatmentDevice, &[IfcDuctSilencerType, IfcFilterType]),
    (IfcFurnishingElement, &[IfcFurnitureType, IfcSystemFurnitureElementType]),
];

impl Specific {
    /// Such as `IfcAirTerminal`.
    pub fn name(self) -> &'static str {
        self.type_entity.name().trim_end_matches("Type")
    }
}

/// Those of a version. Only IFC2X3 has any.
pub fn all(schema: &Schema) -> impl Iterator<Item = Specific> + use<> {
    let table = if IfcAirTerminal.find(schema).is_none() { &TYPE_ENTITIES[..] } else { &[] };
    table.iter().flat_map(|&(occurrence, type_entities)| {
        type_entities.iter().map(move |&type_entity| Specific { occurrence, type_entity })
    })
}

impl Instance<'_> {
    /// The entity that later versions have for an occurrence of IFC2X3: `IfcAirTerminal` for an
    /// `IfcFlowTerminal` with an `IfcAirTerminalType`.
    pub(crate) fn specific_name(self) -> Option<&'static str> {
        if self.has(IfcObject::IsTypedBy) {
            return None;
        }
        let &(occurrence, type_entities) =
            TYPE_ENTITIES.iter().find(|(occurrence, _)| self.is(occurrence))?;
        let type_object = self.type_object()?;
        let &type_entity = type_entities.iter().find(|entity| type_object.is(entity))?;
        Some(Specific { occurrence, type_entity }.name())
    }
}
